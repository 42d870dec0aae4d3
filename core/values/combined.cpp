// SPDX-License-Identifier: MIT
#include "values/combined.hpp"

namespace nlpum::values {

void Combined::fill(std::span<const double> x, std::span<const double> y,
                    std::span<double> cells) const {
  const std::size_t count = parts_.size();
  std::vector<double> all(cells.size() * count);
  for (std::size_t part = 0; part < count; ++part) {
    parts_[part]->fill(x, y, cells);
    for (std::size_t i = 0; i < cells.size(); ++i) all[i * count + part] = cells[i];
  }
  std::size_t i = 0;
  for (const double row : y) {
    for (const double column : x) {
      cells[i] = rule_(column, row, std::span(all).subspan(i * count, count));
      ++i;
    }
  }
}

void Combined::sample(std::span<Point> positions) const {
  const std::size_t count = parts_.size();
  std::vector<double> all(positions.size() * count);
  for (std::size_t part = 0; part < count; ++part) {
    parts_[part]->sample(positions);
    for (std::size_t i = 0; i < positions.size(); ++i) all[i * count + part] = positions[i].z;
  }
  for (std::size_t i = 0; i < positions.size(); ++i) {
    Point& position = positions[i];
    position.z = rule_(position.x, position.y, std::span(all).subspan(i * count, count));
  }
}

}  // namespace nlpum::values

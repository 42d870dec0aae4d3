// SPDX-License-Identifier: MIT
#include "adaptive/blend/blender.hpp"

#include <algorithm>
#include <utility>

namespace nlpum::adaptive {
namespace {

struct IndexRange {
  std::size_t first;
  std::size_t last;
};

IndexRange within(std::span<const double> ascending, double centre, double radius) {
  const auto first = std::ranges::lower_bound(ascending, centre - radius);
  const auto last = std::upper_bound(first, ascending.end(), centre + radius);
  return {static_cast<std::size_t>(first - ascending.begin()),
          static_cast<std::size_t>(last - ascending.begin())};
}

}  // namespace

void Blender::add(const Patch& patch, std::span<const double> x, std::span<const double> y) {
  const Disc& disc = patch.disc;
  const double scale = 1 / disc.radius;
  const IndexRange columns = within(x, disc.x, disc.radius);
  const IndexRange rows = within(y, disc.y, disc.radius);
  columns_.resize(columns.last - columns.first);
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    columns_[i] = (x[columns.first + i] - disc.x) * scale;
  }
  int count = 0;
  for (std::size_t row = rows.first; row < rows.last; ++row) {
    const double v = (y[row] - disc.y) * scale;
    std::size_t place = row * x.size() + columns.first;
    for (const double u : columns_) {
      queries_.x[count] = u;
      queries_.y[count] = v;
      places_[count] = place++;
      count += u * u + v * v < 1 ? 1 : 0;
      if (count == Queries::kMost) {
        queries_.count = std::exchange(count, 0);
        flush(patch);
      }
    }
  }
  queries_.count = count;
  flush(patch);
}

void Blender::add(const Patch& patch, std::span<const Point> places) {
  const Disc& disc = patch.disc;
  const double scale = 1 / disc.radius;
  for (auto place = std::ranges::lower_bound(places, disc.x - disc.radius, {}, &Point::x);
       place != places.end() && place->x <= disc.x + disc.radius; ++place) {
    const double u = queries_.x[queries_.count] = (place->x - disc.x) * scale;
    const double v = queries_.y[queries_.count] = (place->y - disc.y) * scale;
    places_[queries_.count] = place - places.begin();
    queries_.count += u * u + v * v < 1 ? 1 : 0;
    if (queries_.count == Queries::kMost) {
      flush(patch);
    }
  }
  flush(patch);
}

void Blender::flush(const Patch& patch) {
  evaluate(patch, queries_);
  for (int i = 0; i < queries_.count; ++i) {
    Sum& sum = sums_[places_[i]];
    sum.weighted += queries_.weight[i] * (queries_.value[i] - datum_);
    sum.weight += queries_.weight[i];
  }
  queries_.count = 0;
}

}  // namespace nlpum::adaptive

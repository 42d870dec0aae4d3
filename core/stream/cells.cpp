// SPDX-License-Identifier: MIT
#include "stream/cells.hpp"

#include <cmath>

namespace nlpum::stream {
namespace {

/// Narrows `part`, a range of fractions of the way, to where the segment is within the bounds.
void clip(double from, double to, const adaptive::Range& bounds, adaptive::Range& part) {
  if (from == to) {
    if (bounds.nearest(from) > 0) part = {};
    return;
  }
  const double one = (bounds.low - from) / (to - from);
  const double other = (bounds.high - from) / (to - from);
  part = {std::max(part.low, std::min(one, other)), std::min(part.high, std::max(one, other))};
}

/// The fraction of the way at which the segment leaves a column or a row.
double leaves(std::int64_t index, double from, double to) {
  return (static_cast<double>(to > from ? index + 1 : index) - kRounding - from) / (to - from);
}

void add_cells(const Point& from, const Point& to, std::vector<Cell>& cells) {
  Cell cell = cell_at(from);
  const Cell last = cell_at(to);
  if (cells.empty() || cells.back() != cell) cells.push_back(cell);
  while (cell != last) {
    if (cell.row == last.row ||
        (cell.column != last.column &&
         leaves(cell.column, from.x, to.x) < leaves(cell.row, from.y, to.y))) {
      cell.column += last.column > cell.column ? 1 : -1;
    } else {
      cell.row += last.row > cell.row ? 1 : -1;
    }
    cells.push_back(cell);
  }
}

}  // namespace

Cell cell_at(const Point& position) {
  return {std::llround(std::floor(position.y + kRounding)),
          std::llround(std::floor(position.x + kRounding))};
}

std::vector<Cell> crossed_cells(const Line& line, const adaptive::Box& bounds) {
  std::vector<Cell> cells;
  for (std::size_t i = 1; i < line.size(); ++i) {
    const Point& from = line[i - 1];
    const Point& to = line[i];
    adaptive::Range part{0, 1};
    clip(from.x, to.x, bounds.x, part);
    clip(from.y, to.y, bounds.y, part);
    const auto at = [&](double way) {
      return Point{std::lerp(from.x, to.x, way), std::lerp(from.y, to.y, way)};
    };
    if (part.low <= part.high) add_cells(at(part.low), at(part.high), cells);
  }
  return cells;
}

}  // namespace nlpum::stream

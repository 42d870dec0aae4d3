// SPDX-License-Identifier: MIT
// Run accuracy_test with --log_level=message to see each figure beside its bound.
#pragma once

#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <string>
#include <vector>

#include "nlpum/surface.hpp"
#include "support/measure.hpp"
#include "support/points.hpp"

namespace nlpum::test {

constexpr int kPoints = 2500;
constexpr double kSpacing = 0.02;
constexpr int kSide = 200;
constexpr int kMargin = 8;  // Cells that are not scored, since the surface extrapolates there.

inline double hills(double x, double y) {
  return 0.3 * std::sin(7 * x + 1) * std::cos(5 * y) + 0.1 * std::sin(6 * x + 11 * y);
}

inline void check_below(const std::string& what, double value, double bound) {
  BOOST_TEST_MESSAGE(what << ": " << value << " (at most " << bound << ")");
  BOOST_TEST(value <= bound, what << ": " << value << " is above " << bound);
}

inline void check_above(const std::string& what, double value, double bound) {
  BOOST_TEST_MESSAGE(what << ": " << value << " (at least " << bound << ")");
  BOOST_TEST(value >= bound, what << ": " << value << " is below " << bound);
}

struct Cell {
  double x;
  double y;
  double value;
  double east;   ///< The next column's value.
  double south;  ///< The next row's value.
};
constexpr double kCell = 1.0 / kSide;

/// A surface that knows its cell size, as nlpum_grid's always do. It merges points and takes the
/// shortcuts.
struct Gridded : Surface {
  explicit Gridded(std::vector<Point> points, const Options& options = {})
      : Surface(std::move(points), {.cell_size = kCell, .adaptive = options.adaptive}) {}
};

inline std::vector<Cell> inner_cells(const Surface& surface) {
  const Grid grid = unit_grid(kSide, kSide);
  const std::vector<double> values = surface.render(grid);
  // A NaN would slip through the maxima and counts below.
  BOOST_REQUIRE(std::ranges::all_of(values, [](double value) { return std::isfinite(value); }));
  std::vector<Cell> cells;
  for (int row = kMargin; row < kSide - kMargin; ++row) {
    for (int column = kMargin; column < kSide - kMargin; ++column) {
      const int i = row * kSide + column;
      cells.push_back({grid.x(column), grid.y(row), values[i], values[i + 1], values[i + kSide]});
    }
  }
  return cells;
}

}  // namespace nlpum::test

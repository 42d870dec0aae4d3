// SPDX-License-Identifier: MIT
// The shortcuts of a large survey, beside the same ground gridded as a small one.
#include "scoring.hpp"

namespace nlpum::test {
namespace {

/// Rough down to the points' spacing, and cut by scarps.
double rough_ground(double x, double y) {
  double z = 0.4 * std::floor((x + 0.03 * std::sin(40 * y)) * 10);
  for (int octave = 0; octave < 14; ++octave) {
    const double waves = 9 * std::pow(1.7, octave);
    const double turn = 2.4 * octave;
    z += 9 / waves *
         std::sin(waves * (x * std::cos(turn) + y * std::sin(turn)) + 2 * std::sin(waves * y / 3));
  }
  return z;
}

bool is_in_hole(double x, double y) {
  return std::hypot(std::remainder(x, 0.04), std::remainder(y, 0.04)) < 0.006;
}

/// The errors among the points and in the holes, within a corner of the unit square. They are
/// capped, or the few cells on the wrong side of a scarp would decide.
std::array<double, 2> corner_errors(const std::vector<Point>& points) {
  const Grid corner{0.02, 0.02, 0.001, 0.001, 340, 340};
  const std::vector<double> values = Surface(points, {.cell_size = 0.0007}).render(corner);
  std::array<double, 2> sums{};
  for (int i = 0; i < std::ssize(values); ++i) {
    const double x = corner.x(i % corner.columns);
    const double y = corner.y(i / corner.columns);
    sums[is_in_hole(x, y) ? 1 : 0] += std::min(std::abs(values[i] - rough_ground(x, y)), 0.05);
  }
  return sums;
}

}  // namespace

BOOST_AUTO_TEST_CASE(the_shortcuts_of_a_large_survey_cost_little) {
  for (const int seed : {1, 2}) {
    std::vector<Point> points = random_points(650'000, seed, rough_ground);
    std::erase_if(points, [](const Point& point) { return is_in_hole(point.x, point.y); });
    const std::array large = corner_errors(points);
    std::erase_if(points, [](const Point& point) { return std::max(point.x, point.y) > 0.39; });
    const std::array small = corner_errors(points);
    check_below("large survey, among the points", large[0] / small[0], 1.03);
    check_below("large survey, in holes", large[1] / small[1], 1.05);
  }
}

}  // namespace nlpum::test

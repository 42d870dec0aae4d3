// SPDX-License-Identifier: MIT
#include "instruction_sets.hpp"
#include "support/measure.hpp"
#include "support/points.hpp"

namespace nlpum::test {

BOOST_AUTO_TEST_CASE(every_instruction_set_gives_the_same_surface) {
  const std::vector<Point> points = random_points(600, 3, franke_with_cliff);
  const Grid grid = unit_grid(41, 37, 0.1);
  const std::vector<double> best = Surface(points).render(grid);
  for_each_instruction_set(
      [&] { BOOST_TEST(largest_difference(Surface(points).render(grid), best) < 1e-5); });
}

}  // namespace nlpum::test

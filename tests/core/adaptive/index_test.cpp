// SPDX-License-Identifier: MIT
#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <cmath>

#include "index/point_tree.hpp"
#include "support/points.hpp"

namespace nlpum::adaptive {

BOOST_AUTO_TEST_CASE(the_tree_agrees_with_brute_force) {
  const PointTree tree(test::track_points(3000, 1, test::franke), 0, 2);
  test::Random random(2);
  for (int trial = 0; trial < 50; ++trial) {
    const double x = random.uniform(-0.2, 1.2);
    const double y = random.uniform(-0.2, 1.2);
    std::vector<double> distances;
    for (const Point& point : tree.points()) {
      distances.push_back(square(point.x - x) + square(point.y - y));
    }
    std::ranges::partial_sort(distances, distances.begin() + 10);
    std::array<PointTree::Neighbour, 9> room{};
    BOOST_TEST(tree.nearest(x, y, room).back().distance_squared == distances[8],
               boost::test_tools::tolerance(1e-12));
    const Disc disc{x, y, std::sqrt((distances[8] + distances[9]) / 2)};
    BOOST_TEST(tree.holds_more_than(disc, 8));
    BOOST_TEST(!tree.holds_more_than(disc, 9));
  }
}

BOOST_AUTO_TEST_CASE(the_shared_sort_gives_one_order) {
  const std::vector<Point> points = test::random_points(140'000, 1, test::franke);
  const PointTree alone(points, 0, 1);
  const PointTree shared(test::shuffled(points, 2), 0, 3);
  BOOST_TEST(alone.points().size() == points.size());
  BOOST_TEST(std::ranges::equal(alone.points(), shared.points(), {}, &Point::z, &Point::z));
}

BOOST_AUTO_TEST_CASE(a_blunder_in_a_crowded_cell_is_outvoted) {
  std::vector<Point> points{{0, 0, 0}, {1000, 1000, 0}};
  for (const double z : {10.0, 10.2, 9.8, 500.0, 10.1, 9.9}) {
    points.push_back({500 + 1e-5 * z, 500, z});
  }
  const PointTree tree(points, 1, 1);
  BOOST_REQUIRE(tree.points().size() == 3);
  BOOST_TEST(tree.points()[1].z == 10, boost::test_tools::tolerance(1e-12));
}

}  // namespace nlpum::adaptive

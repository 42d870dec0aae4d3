// SPDX-License-Identifier: MIT
#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <cmath>

#include "index/point_tree.hpp"
#include "support/points.hpp"

namespace nlpum::adaptive {
namespace {

/// What these points become in the middle of a wide survey. They must share a bin.
NoisyPoint merged_point(const std::vector<NoisyPoint>& crowd) {
  std::vector<Point> points{{-500, -500, 0}, {500, 500, 0}};
  std::vector<double> noise{1, 1};
  for (const NoisyPoint& point : crowd) {
    points.push_back({point.x, point.y, point.z});
    noise.push_back(point.noise);
  }
  const PointTree tree(points, 1, 1, noise);
  BOOST_REQUIRE(tree.points().size() == 3);
  return {tree.points()[1], tree.noise()[1]};
}

}  // namespace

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

BOOST_AUTO_TEST_CASE(points_merge_by_inverse_variance, *boost::unit_test::tolerance(1e-12)) {
  // The weights are 1/4, 1 and 1/16, which add up to 21/16. The first step makes repeats.
  for (const double step : {0.0, 0.01}) {
    const NoisyPoint mean = merged_point({{{0, 0, 1}, 2}, {{step, 0, 2}, 1}, {{0, step, 9}, 4}});
    BOOST_TEST(mean.x == step * 16 / 21);
    BOOST_TEST(mean.y == step / 21);
    BOOST_TEST(mean.z == 45.0 / 21);
    BOOST_TEST(mean.noise == std::sqrt(16.0 / 21));
  }
  // Of two that all but coincide, neither can be told to be the blunder.
  BOOST_TEST(merged_point({{{0, 0, 0}, 0.01}, {{1e-6, 0, 5}, 0.02}}).z == 1);
}

BOOST_AUTO_TEST_CASE(exact_points_take_all_the_weight) {
  for (const double step : {0.0, 0.01}) {
    const NoisyPoint one =
        merged_point({{{0, 0, -7}, 1e-200}, {{step, 0, 0.1}, 0}, {{0, step, 9}, 1e100}});
    BOOST_TEST((one.x == step && one.y == 0 && one.z == 0.1 && one.noise == 0));
    const NoisyPoint two = merged_point({{{0, 0, 1}, 0}, {{step, 0, 2}, 0}, {{0, step, 9}, 1}});
    BOOST_TEST((two.z == 1.5 && two.noise == 0));
  }
}

BOOST_AUTO_TEST_CASE(rough_points_never_outvote_a_precise_one) {
  // The precise point weighs as much as 100 of the others.
  for (const int rough : {3, 300}) {
    std::vector<NoisyPoint> crowd{{{0, 0, 0}, 0.1}};
    for (int i = 1; i <= rough; ++i) {
      crowd.push_back({{1e-5 * i, 0, 20}, 1});
    }
    const NoisyPoint mean = merged_point(crowd);
    BOOST_TEST(mean.z == 20.0 * rough / (100 + rough), boost::test_tools::tolerance(1e-12));
    BOOST_TEST(mean.noise == 1 / std::sqrt(100 + rough), boost::test_tools::tolerance(1e-12));
  }
}

BOOST_AUTO_TEST_CASE(a_blunder_is_outvoted_by_its_peers, *boost::unit_test::tolerance(1e-12)) {
  std::vector<NoisyPoint> crowd{{{0, 0, 500}, 0.09}};
  for (const double z : {10.1, 10.2, 9.8, 9.9}) {
    crowd.push_back({{1e-5 * z, 0, z}, 0.1});
  }
  BOOST_TEST(merged_point(crowd).z == 10);
  BOOST_TEST(merged_point(crowd).noise == 0.05);
}

BOOST_AUTO_TEST_CASE(weighted_merging_does_not_depend_on_order_or_threads) {
  test::Random random(3);
  std::vector<Point> points{{1000, 1000, 0}};
  std::vector<double> noise{1};
  for (int i = 0; i < 140'000; ++i) {
    // Many differ only in their noise.
    points.push_back({0.3 * random.below(200), 0.3 * random.below(200), 0.1 * random.below(3)});
    noise.push_back(random.uniform(0.01, 1));
  }
  const PointTree forward(points, 1, 1, noise);
  const PointTree back({points.rbegin(), points.rend()}, 1, 3, {noise.rbegin(), noise.rend()});
  BOOST_TEST(forward.points().size() < 4000);
  BOOST_TEST(std::ranges::equal(forward.points(), back.points(), {}, &Point::z, &Point::z));
  BOOST_TEST(std::ranges::equal(forward.noise(), back.noise()));
}

}  // namespace nlpum::adaptive

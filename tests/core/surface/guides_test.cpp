// SPDX-License-Identifier: MIT
// What the user knows besides the points: faults, breaklines, each point's noise, and the globe.
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <numbers>

#include "support/measure.hpp"
#include "support/points.hpp"

namespace nlpum::test {
namespace {

double trace(double x) { return 0.45 + 0.08 * std::sin(7 * x); }

Line along_trace(double from, double to, const Field& height = franke) {
  Line line;
  for (int i = 0; i <= 300; ++i) {
    const double x = std::lerp(from, to, i / 300.0);
    line.push_back({x, trace(x), height(x, trace(x))});
  }
  return line;
}

/// Places within a tenth of a point spacing of the trace, on both sides, and others all over.
std::vector<Point> checkpoints(const Field& truth) {
  std::vector<Point> points;
  for (const Point& vertex : along_trace(0.05, 0.95)) {
    for (const double y : {vertex.y - 0.002, vertex.y + 0.002, 0.1 + 0.8 * vertex.x}) {
      points.push_back({vertex.x, y, truth(vertex.x, y)});
    }
  }
  return points;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(guides)

BOOST_AUTO_TEST_CASE(the_surface_is_accurate_right_up_to_crossing_faults_and_a_tip) {
  const Field ground = [](double x, double y) {
    const double throw_left = std::pow(std::max(0.8 - x, 0.0), 2);
    return franke(x, y) + (y > trace(x) ? throw_left : 0) + (x > 0.3 + 0.1 * y ? 0.2 : 0);
  };
  const Options options{
      .adaptive = {.cliffs = false,
                   .faults = {along_trace(-0.1, 0.8), {{0.29, -0.1}, {0.41, 1.1}}}}};
  BOOST_TEST(largest_error(Surface(random_points(2000, 1, ground), options), checkpoints(ground)) <
             0.01);
}

BOOST_AUTO_TEST_CASE(no_point_has_influence_across_a_fault) {
  Random random(2);
  const Surface surface(
      random_points(900, 3,
                    [&](double x, double y) { return y > trace(x) ? random.uniform(0, 50) : x; }),
      {.adaptive = {.faults = {along_trace(-0.5, 1.5)}}});
  std::vector<Point> below = checkpoints([](double x, double) { return x; });
  std::erase_if(below, [](const Point& point) { return point.y > trace(point.x); });
  BOOST_TEST(largest_error(surface, below) < 1e-6);
}

BOOST_AUTO_TEST_CASE(a_ring_with_no_point_in_it_leaves_no_hole) {
  const Line ring{{0.5, 0.5}, {0.5001, 0.5}, {0.5001, 0.5001}, {0.5, 0.5001}, {0.5, 0.5}};
  const Surface surface(random_points(500, 4, franke), {.adaptive = {.faults = {ring}}});
  BOOST_TEST(largest_error(surface, std::vector{Point{0.50005, 0.50005, franke(0.5, 0.5)}}) < 0.01);
}

BOOST_AUTO_TEST_CASE(a_breakline_is_passed_through_with_a_crease) {
  const Field roof = [](double x, double y) { return franke(x, y) - 2 * std::abs(y - trace(x)); };
  const std::vector<Point> points = random_points(2000, 5, roof);
  const Line ridge = along_trace(-0.05, 1.05, roof);
  const Surface surface(points, {.adaptive = {.breaklines = {ridge}}});
  BOOST_TEST(largest_error(surface, ridge) < 1e-4);
  BOOST_TEST(largest_error(surface, checkpoints(roof)) < 0.002);
  BOOST_TEST(largest_error(Surface(points), checkpoints(roof)) > 0.004);
}

BOOST_AUTO_TEST_CASE(good_points_outweigh_poor_ones) {
  std::vector<Point> points = random_points(2000, 6, franke);
  std::vector<double> noise;
  Random random(7);
  for (Point& point : points) {
    noise.push_back(random.uniform() < 0.4 ? 0.001 : 0.06);
    point.z += noise.back() * random.uniform(-1.73, 1.73);
  }
  const double told =
      largest_error(Surface(points, {.adaptive = {.point_noise = noise}}), checkpoints(franke));
  BOOST_TEST(told < 0.5 * largest_error(Surface(points), checkpoints(franke)));
  noise.pop_back();
  BOOST_CHECK_THROW(Surface(points, {.adaptive = {.point_noise = noise}}), std::invalid_argument);
}

BOOST_AUTO_TEST_CASE(a_degree_of_longitude_shrinks_with_latitude) {
  // A hundredth of a degree on the ground each way, at 75 degrees north.
  const double shrinkage = std::cos(75.005 * std::numbers::pi / 180);
  const auto to_globe = [&](std::vector<Point> points) {
    for (Point& point : points) {
      point = {20 + 0.01 * point.x / shrinkage, 75 + 0.01 * point.y, point.z};
    }
    return points;
  };
  const std::vector<Point> points = random_points(35, 8, franke);
  const Surface flat(points);
  const auto truth = to_globe(checkpoints([&](double x, double y) {
    return values_at(flat, std::vector{Point{x, y}}).front();
  }));
  const double error = largest_error(Surface(to_globe(points), {.geographic = true}), truth);
  BOOST_TEST(error < 0.2 * largest_error(Surface(to_globe(points)), truth));
  BOOST_CHECK_THROW(Surface({{10, 91, 0}}, {.geographic = true}), std::invalid_argument);
}

BOOST_AUTO_TEST_CASE(a_plane_in_degrees_is_reproduced_over_a_continent) {
  const auto spread = [](std::vector<Point> points) {
    for (Point& point : points) {
      point = {40 * point.x, 20 + 50 * point.y, 3 * point.x - 7 * point.y};
    }
    return points;
  };
  const Surface surface(spread(lattice_points(6, franke)), {.geographic = true});
  BOOST_TEST(largest_error(surface, spread(random_points(50, 9, franke))) < 1e-9);
}

BOOST_AUTO_TEST_CASE(over_a_wide_band_each_latitude_has_its_own_scale) {
  const Surface distance =
      Surface::distance_to({{0, 0, 1}, {0, 60, 5}, {90, 30, 2}, {90, 0, 9}}, {.geographic = true});
  BOOST_TEST(largest_error(distance, std::vector<Point>{{1, 0, 1}, {1, 60, 0.5}, {0, 60.1, 0.1}}) <
             1e-3);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace nlpum::test

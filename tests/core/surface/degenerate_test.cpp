// SPDX-License-Identifier: MIT
#include <boost/test/unit_test.hpp>
#include <vector>

#include "nlpum/surface.hpp"
#include "support/measure.hpp"
#include "support/points.hpp"

namespace nlpum::test {
namespace {

/// How far the surface leaves [low, high] on the unit square and around it.
double excess(const Surface& surface, double low, double high) {
  return largest_excess(surface.render(unit_grid(48, 48, 0.1)), low, high);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(degenerate_input)

BOOST_AUTO_TEST_CASE_TEMPLATE(one_point_gives_a_level_surface, M, Methods) {
  BOOST_TEST(excess(Surface({{0.3, 0.6, 42}}, M::kOptions), 42, 42) < 1e-12);
}

BOOST_AUTO_TEST_CASE_TEMPLATE(two_points_give_a_ramp, M, Methods) {
  const std::vector<Point> points{{0.1, 0.2, 10}, {0.9, 0.7, 20}};
  const Surface surface(points, M::kOptions);
  BOOST_TEST(largest_error(surface, points) < 1e-6);
  BOOST_TEST(largest_error(surface, std::vector<Point>{{0.5, 0.45, 15}}) < 1);
  BOOST_TEST(excess(surface, 10, 20) < 5);
}

BOOST_AUTO_TEST_CASE_TEMPLATE(a_handful_of_points_is_honoured, M, Methods) {
  for (int count = 3; count <= 9; ++count) {
    const std::vector<Point> points = random_points(count, count, franke);
    const Surface surface(points, M::kOptions);
    BOOST_TEST(largest_error(surface, points) < 1e-6);
    BOOST_TEST(excess(surface, 0, 1.22) < 1);
  }
}

BOOST_AUTO_TEST_CASE_TEMPLATE(points_on_a_line_are_followed, M, Methods) {
  for (const Point direction : {Point{1, 0}, Point{0, 1}, Point{1, 1}, Point{1, 0.37}}) {
    std::vector<Point> points;
    for (int i = 0; i <= 100; ++i) {
      const double t = i / 100.0;
      points.push_back({0.5 + (t - 0.5) * direction.x, 0.5 + (t - 0.5) * direction.y, t * t});
    }
    const Surface surface(points, M::kOptions);
    BOOST_TEST(largest_error(surface, points) < 1e-3);
    BOOST_TEST(excess(surface, 0, 1) < 0.3);
  }
}

BOOST_AUTO_TEST_CASE_TEMPLATE(a_repeated_position_gets_its_middle_value, M, Methods) {
  const std::vector<Point> middles = lattice_points(65, franke);
  std::vector<Point> points;
  for (const Point& p : middles) {
    points.insert(points.end(), {{p.x, p.y, p.z - 0.1}, p, {p.x, p.y, p.z + 0.1}});
  }
  BOOST_TEST(largest_error(Surface(points, M::kOptions), middles) < 1e-6);
  BOOST_TEST(excess(Surface({{0.5, 0.5, 1}, {0.5, 0.5, 2}, {0.5, 0.5, 3}}, M::kOptions), 2, 2) <
             1e-12);
}

BOOST_AUTO_TEST_CASE_TEMPLATE(nearly_repeated_positions_that_disagree_raise_no_spike, M, Methods) {
  std::vector<Point> points = halton_points(400, franke);
  for (int i = 0; i < 400; i += 10) {
    points.push_back({points[i].x + 1e-11, points[i].y, points[i].z + 0.05});
  }
  BOOST_TEST(largest_error(Surface(points, M::kOptions), halton_points(2000, franke)) < 0.2);
}

BOOST_AUTO_TEST_CASE_TEMPLATE(constant_z_gives_a_level_surface, M, Methods) {
  for (const double z : {0.0, -1234.5}) {
    const Surface surface(track_points(600, 8, [&](double, double) { return z; }), M::kOptions);
    BOOST_TEST(excess(surface, z, z) < 1e-9);
  }
}

BOOST_AUTO_TEST_CASE_TEMPLATE(a_tight_cluster_and_far_points_all_count, M, Methods) {
  const std::vector<Point> far{{0, 0, 0}, {1, 0.1, 10}, {0.9, 1, 3}, {0.05, 0.9, 7}};
  std::vector<Point> points = random_points(3000, 9, franke);
  for (Point& p : points) {
    p = {0.4 + 1e-6 * p.x, 0.5 + 1e-6 * p.y, 5 + 0.1 * p.z};
  }
  points.insert(points.end(), far.begin(), far.end());
  const Surface surface(points, M::kOptions);
  BOOST_TEST(largest_error(surface, points) < 0.1);
  BOOST_TEST(excess(surface, 0, 10) < 3);
}

BOOST_AUTO_TEST_CASE_TEMPLATE(noisy_tracks_leave_no_hole_or_spike_in_the_gaps, M, Methods) {
  Random random(10);
  const Field noisy = [&](double x, double y) {
    return franke(x, y) + random.uniform(-0.02, 0.02);
  };
  BOOST_TEST(excess(Surface(track_points(6000, 11, noisy), M::kOptions), 0, 1.24) < 0.3);
}

BOOST_AUTO_TEST_CASE_TEMPLATE(positions_far_outside_get_finite_values, M, Methods) {
  const Surface surface(random_points(200, 12, franke), M::kOptions);
  const std::vector<Point> far{{-50, 0.5}, {1e9, 1e9}, {0.5, -1e100}};
  BOOST_TEST(largest_excess(values_at(surface, far), 0, 1.22) < 1.22);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace nlpum::test

// SPDX-License-Identifier: MIT
// What a surface tells besides its heights.
#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <numbers>

#include "nlpum/outliers.hpp"
#include "support/measure.hpp"
#include "support/points.hpp"

namespace nlpum::test {
namespace {

double value_at(const Surface& surface, double x, double y) {
  return values_at(surface, std::vector{Point{x, y}}).front();
}

double mesa(double x, double y) {
  return franke(x, y) + (std::hypot(x - 0.5, y - 0.5) < 0.3 ? 2 : 0);
}

Field with_noise(const Field& field, Random& random) {
  return [field, &random](double x, double y) { return field(x, y) + random.uniform(-0.02, 0.02); };
}

}  // namespace

BOOST_AUTO_TEST_SUITE(fields)

BOOST_AUTO_TEST_CASE(derivatives_are_those_of_the_ground) {
  const Surface bowl(random_points(900, 1, [](double x, double y) { return x * x + 2 * y * y; }));
  const Grid cell{.x_origin = 0, .y_origin = 1, .columns = 1, .rows = 1};
  BOOST_CHECK_CLOSE_FRACTION(bowl.field(Quantity::kSlope).render(cell).front(), std::sqrt(5.0),
                             1e-3);
  BOOST_CHECK_CLOSE_FRACTION(value_at(bowl.field(Quantity::kAspect), 0.6, 0.3), 225.0, 1e-3);
  BOOST_CHECK_CLOSE_FRACTION(bowl.field(Quantity::kCurvature).render(cell).front(), 6.0, 0.02);
}

BOOST_AUTO_TEST_CASE(two_standard_errors_cover_most_misses) {
  Random random(2);
  for (const Field& sampled : {Field(franke), with_noise(franke, random)}) {
    const Surface surface(random_points(2000, 3, sampled));
    const std::vector<Point> truth = random_points(1000, 4, franke);
    const std::vector<double> values = values_at(surface, truth);
    const std::vector<double> errors = values_at(surface.field(Quantity::kError), truth);
    int covered = 0;
    for (std::size_t i = 0; i < truth.size(); ++i) {
      covered += std::abs(values[i] - truth[i].z) < 2 * errors[i] ? 1 : 0;
    }
    BOOST_TEST(covered >= 900);
    BOOST_TEST(covered <= 990);
  }
}

BOOST_AUTO_TEST_CASE(the_error_rises_at_a_cliff_and_in_a_gap) {
  std::vector<Point> points = random_points(2000, 5, mesa);
  std::erase_if(points,
                [](const Point& point) { return std::hypot(point.x - 0.5, point.y - 0.5) < 0.12; });
  const Surface surface(points, {.cell_size = 0.005});
  const Surface error = surface.field(Quantity::kError);
  BOOST_TEST(value_at(error, 0.5, 0.5) > 5 * value_at(error, 0.5, 0.69));
  BOOST_TEST(value_at(error, 0.5, 0.8) > 100 * value_at(error, 0.5, 0.69));
  BOOST_TEST(value_at(surface.field(Quantity::kCliff), 0.5, 0.8) > 1);
  BOOST_TEST(value_at(surface.field(Quantity::kCliff), 0.5, 0.69) == 0);
}

BOOST_AUTO_TEST_CASE(leaving_a_point_out_is_like_fitting_without_it) {
  std::vector<Point> points = random_points(600, 6, franke);
  const Point honest = points.back();
  points.back().z += 0.5;
  const double left_out = value_at(Surface(points).field(Quantity::kLeftOut), honest.x, honest.y);
  points.pop_back();
  BOOST_TEST(std::abs(left_out - value_at(Surface(points), honest.x, honest.y)) < 0.005);
}

BOOST_AUTO_TEST_CASE(a_cliff_is_one_line_with_the_high_side_on_its_left) {
  const std::vector<CliffLine> lines = Surface(random_points(2500, 7, mesa)).cliff_lines();
  BOOST_REQUIRE(lines.size() == 1);
  const Line& ring = lines[0].vertices;
  double miss = 0;
  double area = 0;
  for (std::size_t i = 1; i < ring.size(); ++i) {
    miss += std::abs(std::hypot(ring[i].x - 0.5, ring[i].y - 0.5) - 0.3) /
            static_cast<double>(ring.size());
    area += (ring[i - 1].x * ring[i].y - ring[i].x * ring[i - 1].y) / 2;
  }
  BOOST_TEST(miss < 0.02 / 4);
  BOOST_CHECK_CLOSE_FRACTION(area, std::numbers::pi * 0.09, 0.02);
  BOOST_CHECK_CLOSE_FRACTION(lines[0].length, std::numbers::pi * 0.6, 0.03);
  BOOST_CHECK_CLOSE_FRACTION(lines[0].height, 2.0, 0.01);
  Random random(8);
  BOOST_TEST(Surface(random_points(2500, 9, with_noise(franke, random))).cliff_lines().empty());
}

BOOST_AUTO_TEST_CASE(spikes_are_outliers_and_cliffs_and_summits_are_not) {
  const Field peak = [](double x, double y) {
    return mesa(x, y) + std::max(1 - 8 * std::hypot(x - 0.5, y - 0.5), 0.0);
  };
  std::vector<Point> points = random_points(2000, 10, peak);
  points[1] = {0.5, 0.5, peak(0.5, 0.5)};
  for (std::size_t i = 0; i < points.size(); i += 100) {
    points[i].z += i % 200 == 0 ? 5 : -5;
  }
  const std::vector<bool> outliers = find_outliers(points);
  for (std::size_t i = 0; i < points.size(); ++i) {
    BOOST_TEST(outliers[i] == (i % 100 == 0), "point " << i);
  }
}

BOOST_AUTO_TEST_CASE(distance_is_to_the_nearest_point) {
  BOOST_TEST(value_at(Surface::distance_to({{0, 0, 9}, {10, 0, 9}}), 7, 4) == 5);
  BOOST_CHECK_CLOSE_FRACTION(
      value_at(Surface::distance_to({{0, 60, 9}}, {.geographic = true}), 0.1, 60), 0.05, 1e-6);
}

BOOST_AUTO_TEST_CASE(the_published_method_has_no_fields) {
  const Surface surface(random_points(50, 11, franke), Paper::kOptions);
  BOOST_CHECK_THROW(static_cast<void>(surface.field(Quantity::kError)), std::invalid_argument);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace nlpum::test

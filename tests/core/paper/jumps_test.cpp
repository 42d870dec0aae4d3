// SPDX-License-Identifier: MIT
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <cstddef>
#include <vector>

#include "nlpum/surface.hpp"
#include "support/measure.hpp"
#include "support/points.hpp"

namespace nlpum::test {
namespace {

/// Two smooth sheets, and where the second replaces the first.
struct Jump {
  Field low;
  Field high;
  bool (*is_high)(double x, double y);
};

double raised_franke(double x, double y) { return franke(x, y) + 1; }

Jump arc() {
  return {franke, raised_franke, [](double x, double y) { return x * x + y * y >= 0.25; }};
}

/// How far the surface gets above the upper sheet or below the lower, as a share of the jump.
double ringing(const Jump& jump, const PaperOptions& paper) {
  const auto field = [&](double x, double y) {
    return jump.is_high(x, y) ? jump.high(x, y) : jump.low(x, y);
  };
  const Surface surface(lattice_points(65, field), {.method = Method::kPaper, .paper = paper});
  const std::vector<Point> nodes = lattice_points(120, field);
  std::vector<double> shares = values_at(surface, nodes);
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const double low = jump.low(nodes[i].x, nodes[i].y);
    // The sheets of the disc cross far from its rim, where there is no jump to compare with.
    const double gap = jump.high(nodes[i].x, nodes[i].y) - low;
    shares[i] = gap > 0.3 ? (shares[i] - low) / gap : 0;
  }
  return largest_excess(shares, 0, 1);
}

void check_only_linear_weights_ring(const Jump& jump) {
  const double linear = ringing(jump, {.power = 0});
  const double non_linear = ringing(jump, {.power = 6});
  BOOST_TEST_MESSAGE("ringing: " << linear << " with t = 0, " << non_linear << " with t = 6");
  BOOST_TEST(linear > 0.1);
  BOOST_TEST(non_linear < 0.02);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(jumps)

BOOST_AUTO_TEST_CASE(only_linear_weights_ring_at_an_arc) { check_only_linear_weights_ring(arc()); }

BOOST_AUTO_TEST_CASE(only_linear_weights_ring_at_a_corner) {
  check_only_linear_weights_ring(
      {franke, raised_franke, [](double x, double y) { return x <= 0.5 && y >= 0.5; }});
}

BOOST_AUTO_TEST_CASE(only_linear_weights_ring_at_a_diagonal) {
  check_only_linear_weights_ring(
      {franke, raised_franke, [](double x, double y) { return x + y >= 1; }});
}

BOOST_AUTO_TEST_CASE(only_linear_weights_ring_around_a_disc) {
  check_only_linear_weights_ring(
      {[](double x, double y) { return std::sin(x * y); },
       [](double x, double y) { return std::cos(x * y); },
       [](double x, double y) { return std::hypot(x - 0.5, y - 0.5) < 0.25; }});
}

BOOST_AUTO_TEST_CASE(without_a_threshold_the_rims_of_clean_discs_let_ringing_back) {
  BOOST_TEST(ringing(arc(), {.threshold = 0}) > 0.05);
}

BOOST_AUTO_TEST_CASE(a_large_epsilon_makes_the_weights_linear) {
  const std::vector<Point> points = lattice_points(65, franke);
  const auto cells = [&](const PaperOptions& paper) {
    return Surface(points, {.method = Method::kPaper, .paper = paper}).render(unit_grid(20, 20));
  };
  const std::vector<double> linear = cells({.power = 0});
  BOOST_TEST(largest_difference(cells({.epsilon = 1e6}), linear) < 1e-10);
  BOOST_TEST(largest_difference(cells({}), linear) > 1e-7);
}

BOOST_AUTO_TEST_CASE(weights_beyond_the_range_of_a_double_leave_no_hole) {
  const Surface surface(lattice_points(33, [](double x, double) { return x < 0.5 ? 0.0 : 1.0; }),
                        {.method = Method::kPaper, .paper = {.power = 500, .epsilon = 1e-300}});
  BOOST_TEST(largest_excess(surface.render(unit_grid(50, 50)), 0, 1) < 0.02);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace nlpum::test

// SPDX-License-Identifier: MIT
#include <boost/test/unit_test.hpp>
#include <functional>
#include <limits>
#include <stdexcept>
#include <string>
#include <vector>

#include "nlpum/surface.hpp"
#include "support/measure.hpp"

namespace nlpum::test {
namespace {

constexpr double kNan = std::numeric_limits<double>::quiet_NaN();
constexpr double kInfinity = std::numeric_limits<double>::infinity();

void check_refused(const std::string& words, const std::function<void()>& call) {
  std::string message = "no error";
  try {
    call();
  } catch (const std::invalid_argument& error) {
    message = error.what();
  }
  BOOST_TEST(message.find(words) != std::string::npos, "'" << words << "' in '" << message << "'");
}

Surface triangle(const Options& options = {}) {
  return Surface({{0, 0, 1}, {1, 0, 2}, {0, 1, 3}}, options);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(arguments)

BOOST_AUTO_TEST_CASE_TEMPLATE(no_points_are_an_error, M, Methods) {
  check_refused("no points", [] { return Surface({}, M::kOptions); });
}

BOOST_AUTO_TEST_CASE_TEMPLATE(the_first_unusable_point_is_named, M, Methods) {
  for (const Point bad : {Point{kNan, 0, 0}, Point{0, kInfinity, 0}, Point{0, 0, -kInfinity},
                          Point{0, 0, std::numeric_limits<double>::lowest()}}) {
    std::vector<Point> points(200000);
    points[70000] = bad;
    points[140000] = bad;
    check_refused("index 70000", [&] { return Surface(points, M::kOptions); });
  }
}

BOOST_AUTO_TEST_CASE(an_option_out_of_range_is_named) {
  check_refused("method", [] { triangle({.method = static_cast<Method>(9)}); });
  check_refused("cell_size", [] { triangle({.cell_size = -1}); });
  check_refused("threads", [] { triangle({.threads = -1}); });
  check_refused("kernel", [] { triangle({.paper = {.kernel = static_cast<Kernel>(8)}}); });
  check_refused("weight", [] { triangle({.paper = {.weight = static_cast<Weight>(-1)}}); });
  check_refused("shape", [] { triangle({.paper = {.shape = 0}}); });
  check_refused("power", [] { triangle({.paper = {.power = kNan}}); });
  check_refused("epsilon", [] { triangle({.paper = {.epsilon = 0}}); });
  check_refused("threshold", [] { triangle({.paper = {.threshold = 1}}); });
  for (const double bad : {-1.0, kNan, kInfinity}) {
    check_refused("noise", [&] { triangle({.adaptive = {.noise = bad}}); });
    check_refused("min_cliff", [&] { triangle({.adaptive = {.min_cliff = bad}}); });
  }
}

BOOST_AUTO_TEST_CASE(a_bad_grid_window_or_sink_is_an_error) {
  const Surface surface = triangle();
  const Grid grid = unit_grid(4, 4);
  std::vector<double> cells(4);
  check_refused("x_step", [&] { return surface.render({0, 0, 0, 1, 2, 2}); });
  check_refused("y extent", [&] { return surface.render({0, kNan, 1, 1, 2, 2}); });
  check_refused("negative", [&] { return surface.render({0, 0, 1, 1, -2, 2}); });
  check_refused("does not lie", [&] { surface.render(grid, {3, 0, 2, 2}, cells); });
  check_refused("does not lie", [&] { surface.render(grid, {0, -1, 2, 2}, cells); });
  check_refused("buffer holds 4", [&] { surface.render(grid, {0, 0, 3, 2}, cells); });
  check_refused("sink", [&] { return surface.stream(grid, {}); });
}

BOOST_AUTO_TEST_CASE(bad_positions_are_an_error) {
  const Surface surface = triangle();
  const std::vector<double> two{0, 1};
  check_refused("same length", [&] { return surface.evaluate(two, {}); });
  check_refused("index 1", [&] { return surface.evaluate(two, std::vector<double>{0, kNan}); });
}

BOOST_AUTO_TEST_CASE(asking_for_nothing_gives_nothing) {
  BOOST_TEST(triangle().evaluate({}, {}).empty());
  BOOST_TEST(triangle().render({0, 0, 1, 1, 0, 5}).empty());
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace nlpum::test

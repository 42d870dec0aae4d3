// SPDX-License-Identifier: MIT
// Uses every public name in the headers of release 250e01e, as a program outside nlpum would.
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <nlpum/geometry.hpp>
#include <nlpum/options.hpp>
#include <nlpum/outliers.hpp>
#include <nlpum/surface.hpp>
#include <stdexcept>

namespace {

using boost::test_tools::per_element;
using boost::test_tools::tolerance;

/// The points of a 21 x 21 lattice over the square from 0 to 20.
std::vector<nlpum::Point> lattice(double (*height)(double x, double y)) {
  std::vector<nlpum::Point> points;
  for (int y = 0; y <= 20; ++y) {
    for (int x = 0; x <= 20; ++x) points.push_back({.x = 1.0 * x, .y = 1.0 * y, .z = height(x, y)});
  }
  return points;
}

double ramp(double x, double y) { return 3 * x + 4 * y; }
double bowl(double x, double y) { return (x - 10) * (x - 10) + (y - 10) * (y - 10); }
double step(double x, double /*y*/) { return x > 10.5 ? 5 : 0; }

double value_at(const nlpum::Surface& surface, double x, double y) {
  return surface.evaluate(std::span(&x, 1), std::span(&y, 1)).at(0);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(released_library)

BOOST_AUTO_TEST_CASE(the_example_in_the_manual, *boost::unit_test::tolerance(1e-3)) {
  const nlpum::Surface surface({{0, 0, 0.5}, {2, 0, 2.5}, {0, 2, 2.5}, {2, 2, 4.5}});
  const nlpum::Grid grid{.x_origin = 0, .y_origin = 2, .columns = 2, .rows = 2};
  const std::vector<double> cells = surface.render(grid);

  BOOST_TEST(cells == (std::vector{2.5, 3.5, 1.5, 2.5}), per_element());
}

BOOST_AUTO_TEST_CASE(windows_and_tiles, *boost::unit_test::tolerance(1e-4)) {
  const nlpum::Surface surface(lattice(ramp));
  const nlpum::Grid grid{2, 10, 0.05, -2, 300, 3};
  BOOST_TEST(grid.x(1) == grid.x_origin + 1.5 * grid.x_step);
  BOOST_TEST(grid.y(1) == grid.y_origin + 1.5 * grid.y_step);

  std::vector<double> cells(2);
  surface.render(grid, nlpum::Window{4, 1, 2, 1}, cells);
  BOOST_TEST(cells == (std::vector{ramp(2.225, 7), ramp(2.275, 7)}), per_element());

  std::vector<int> seen;
  const nlpum::TileSink sink = [&](const nlpum::Window& tile, std::span<const double> values) {
    seen.insert(seen.end(), {tile.column, tile.row, tile.columns, tile.rows});
    return !values.empty();
  };
  BOOST_TEST(surface.stream(grid, sink));
  BOOST_TEST(seen == (std::vector{0, 0, nlpum::Surface::kTileSide, 3, 256, 0, 44, 3}),
             per_element());
  BOOST_CHECK_THROW(nlpum::Surface(std::vector<nlpum::Point>{}), std::invalid_argument);
}

BOOST_AUTO_TEST_CASE(quantities_and_distance, *boost::unit_test::tolerance(0.01)) {
  using nlpum::Quantity;
  const nlpum::Surface plane(lattice(ramp));
  BOOST_TEST(value_at(plane.field(Quantity::kSlope), 9.5, 9.5) == 5.0);
  BOOST_TEST(value_at(plane.field(Quantity::kAspect), 9.5, 9.5) == 216.87);
  BOOST_TEST(value_at(plane.field(Quantity::kLeftOut), 9, 9) == ramp(9, 9));
  BOOST_TEST(value_at(plane.field(Quantity::kError), 9.5, 9.5) < 0.1);
  BOOST_TEST(value_at(nlpum::Surface(lattice(bowl)).field(Quantity::kCurvature), 9.5, 9.5) == 4.0,
             tolerance(0.2));
  BOOST_TEST(value_at(nlpum::Surface(lattice(step)).field(Quantity::kCliff), 10.5, 10) == 5.0);
  BOOST_TEST(value_at(nlpum::Surface::distance_to(lattice(ramp)), 23, 24) == 5.0);
  BOOST_TEST(value_at(nlpum::Surface::distance_to({{0, 60, 0}}, {.geographic = true}), 1, 60) ==
             0.5);
}

BOOST_AUTO_TEST_CASE(cliff_lines_and_outliers, *boost::unit_test::tolerance(0.01)) {
  const std::vector<nlpum::CliffLine> lines = nlpum::Surface(lattice(step)).cliff_lines();
  BOOST_TEST_REQUIRE(lines.size() == 1U);
  const nlpum::Line& vertices = lines[0].vertices;
  BOOST_TEST(vertices.front().y > vertices.back().y);  // The high side is on the left.
  BOOST_TEST(lines[0].height == 5.0);
  BOOST_TEST(lines[0].length == 20.0, tolerance(0.25));
  BOOST_TEST(lines[0].confidence > 0.5);

  std::vector<nlpum::Point> points = lattice(bowl);
  points[220].z += 1000;
  std::vector<bool> expected(points.size());
  expected[220] = true;
  BOOST_TEST((nlpum::find_outliers(points) == expected));
  BOOST_TEST((nlpum::find_outliers(points, {.threads = 1}) == expected));
}

BOOST_AUTO_TEST_CASE(options_of_the_adaptive_method, *boost::unit_test::tolerance(0.01)) {
  const auto fit = [](const nlpum::AdaptiveOptions& adaptive) {
    return nlpum::Surface(
        lattice(step),
        nlpum::Options{.method = nlpum::Method::kAdaptive, .cell_size = 0.1, .adaptive = adaptive});
  };
  BOOST_TEST(fit({.cliffs = false}).cliff_lines().empty());
  BOOST_TEST(fit({.min_cliff = 50}).cliff_lines().empty());
  BOOST_TEST(value_at(fit({.noise = 0, .cliffs = false}), 11, 10) == 5.0);
  BOOST_TEST(value_at(fit({.faults = {{{10.1, -9}, {10.1, 29}}}}), 10.2, 10) == 5.0);
  BOOST_TEST(value_at(fit({.breaklines = {{{4.5, 2, 1}, {4.5, 18, 1}}}}), 4.5, 10) == 1.0,
             tolerance(0.05));
  BOOST_TEST(value_at(fit({.cliffs = false, .point_noise = std::vector(441, 2.0)}), 11, 10) < 4.9);
}

BOOST_AUTO_TEST_CASE(options_of_the_published_method, *boost::unit_test::tolerance(0.05)) {
  using nlpum::Kernel;
  using nlpum::Weight;
  const auto middle = [](const nlpum::PaperOptions& paper) {
    const nlpum::Options options{.method = nlpum::Method::kPaper, .paper = paper};
    return value_at(nlpum::Surface(lattice(ramp), options), 9.5, 9.5);
  };
  for (const Kernel kernel :
       {Kernel::kGaussian, Kernel::kInverseMultiquadric, Kernel::kMatern0, Kernel::kMatern2,
        Kernel::kMatern4, Kernel::kWendland0, Kernel::kWendland2, Kernel::kWendland4}) {
    BOOST_TEST(middle({.kernel = kernel}) == ramp(9.5, 9.5));
  }
  for (const Weight weight : {Weight::kWendland0, Weight::kWendland2, Weight::kWendland4}) {
    BOOST_TEST(middle({.weight = weight, .shape = 2, .power = 0, .epsilon = 1, .threshold = 0}) ==
               ramp(9.5, 9.5));
  }
}

BOOST_AUTO_TEST_SUITE_END()

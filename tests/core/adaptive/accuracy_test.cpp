// SPDX-License-Identifier: MIT
// Run with --log_level=message to see each figure beside its bound.
#include <algorithm>
#include <array>
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <numbers>
#include <string>
#include <vector>

#include "nlpum/surface.hpp"
#include "support/measure.hpp"
#include "support/points.hpp"

namespace nlpum::test {
namespace {

constexpr int kPoints = 2500;
constexpr double kSpacing = 0.02;
constexpr int kSide = 200;
constexpr int kMargin = 8;  // Cells that are not scored, since the surface extrapolates there.
constexpr double kNoise = 0.02;

double hills(double x, double y) {
  return 0.3 * std::sin(7 * x + 1) * std::cos(5 * y) + 0.1 * std::sin(6 * x + 11 * y);
}
double hillside(double x, double y) { return 5 * x + 2 * y + hills(x, y); }
double plain(double x, double y) { return 0.15 * hills(x, y); }

int arc(double x, double y) { return std::hypot(x, y) > 0.62; }
int graben(double x, double y) { return std::abs(y - 0.3 - 0.35 * x) > 0.032; }
int corner(double x, double y) { return x + 0.2 * y > 0.5 && y - 0.2 * x > 0.3; }
int t_junction(double x, double y) { return y > 0.5 + 0.2 * x ? 2 : x > 0.4 + 0.2 * y; }
int crossing(double x, double y) { return (y > 0.75 - 0.55 * x) + (x > 0.3 + 0.3 * y); }
int winding(double x, double y) { return x > 0.5 + 0.07 * std::sin(6 * y); }
int walls(double x, double y) {
  const double u = 0.94 * x + 0.34 * y;
  const double v = 0.94 * y - 0.34 * x;
  return (std::abs(u - 0.45) < 0.2 && std::abs(v - 0.15) < 0.1) +
         2 * (std::abs(u - 0.85) < 0.1 && std::abs(v - 0.45) < 0.17);
}
int benches(double x, double y) {
  return std::min(3, static_cast<int>(std::hypot(x - 0.52, 1.15 * (y - 0.48)) / 0.12));
}

/// Smooth ground, raised by a whole number of throws.
struct Faulted {
  double (*ground)(double x, double y);
  int (*level)(double x, double y);
  double height = 1;
  bool dies_out = false;

  [[nodiscard]] double throw_at(double y) const {
    return dies_out ? height * std::clamp(2 * (0.75 - y), 0.0, 1.0) : height;
  }
  double operator()(double x, double y) const { return ground(x, y) + level(x, y) * throw_at(y); }
};

// The bounds.

struct Shape {
  const char* name;
  Faulted field;
  double width;      ///< Mean width of the band left 10% to 90% up the cliff, in point spacings.
  double overshoot;  ///< In throws.
  double miss;       ///< The largest distance from a point, in throws.
};
// clang-format off
constexpr std::array kShapes{
    //                                               width overshoot miss
    Shape{"arc",             {hills, arc},              0.4, 0.05, 1e-3},
    Shape{"narrow graben",   {hills, graben},           0.4, 0.05, 1e-3},
    Shape{"corner",          {hills, corner},           0.4, 0.05, 1e-3},
    Shape{"T-junction",      {hills, t_junction},       0.4, 0.05, 1e-3},
    Shape{"crossing faults", {hills, crossing},         0.4, 0.05, 1e-3},
    Shape{"fault with tip",  {hills, winding, 1, true}, 0.4, 0.05, 1e-3},
    Shape{"low scarp",       {hillside, arc, 0.1},      0.4, 0.05, 1e-3},
    Shape{"building walls",  {plain, walls},            0.4, 0.12, 1e-3},
    Shape{"quarry benches",  {plain, benches},          0.4, 0.05, 1e-3},
};

/// In units of the step that a terrace would have. A staircase has a riser of 1 and an rms of 0.29.
struct Terraces {
  double riser;  ///< The largest change of the error from one cell to the next.
  double rms;
};
constexpr Terraces kSteepSlope{0.1, 0.01};  // Of the greatest rise over one point spacing.
constexpr Terraces kNoisy     {1.0, 0.50};  // Of the noise's standard deviation.
constexpr Terraces kQuantised {0.4, 0.20};  // Of the quantum.
constexpr Terraces kContours  {0.1, 0.05};  // Of the contour interval.

constexpr double kHonoured = 1e-4;       // The largest miss of a point that is to be honoured.
constexpr double kNoiseMismatch = 0.2;   // How far the residuals' rms may be from the noise's.
constexpr double kRampWidth = 0.7;       // The least width of a step that is not kept as a cliff.
// clang-format on

void check_below(const std::string& what, double value, double bound) {
  BOOST_TEST_MESSAGE(what << ": " << value << " (at most " << bound << ")");
  BOOST_TEST(value <= bound, what << ": " << value << " is above " << bound);
}

void check_above(const std::string& what, double value, double bound) {
  BOOST_TEST_MESSAGE(what << ": " << value << " (at least " << bound << ")");
  BOOST_TEST(value >= bound, what << ": " << value << " is below " << bound);
}

struct Cell {
  double x;
  double y;
  double value;
  double east;   ///< The next column's value.
  double south;  ///< The next row's value.
};
constexpr double kCell = 1.0 / kSide;

std::vector<Cell> inner_cells(const Surface& surface) {
  const Grid grid = unit_grid(kSide, kSide);
  const std::vector<double> values = surface.render(grid);
  // A NaN would slip through the maxima and counts below.
  BOOST_REQUIRE(std::ranges::all_of(values, [](double value) { return std::isfinite(value); }));
  std::vector<Cell> cells;
  for (int row = kMargin; row < kSide - kMargin; ++row) {
    for (int column = kMargin; column < kSide - kMargin; ++column) {
      const int i = row * kSide + column;
      cells.push_back({grid.x(column), grid.y(row), values[i], values[i + 1], values[i + kSide]});
    }
  }
  return cells;
}

struct Sharpness {
  double width = 0;
  double overshoot = 0;
};

Sharpness sharpness(const Surface& surface, const Faulted& field) {
  Sharpness found;
  int part_way = 0;
  int crossings = 0;
  for (const Cell& cell : inner_cells(surface)) {
    // Towards a fault's tip, any error is a large share of the throw.
    if (field.throw_at(cell.y) < field.height / 3) continue;
    const int level = field.level(cell.x, cell.y);
    crossings += (field.level(cell.x + kCell, cell.y) != level) +
                 (field.level(cell.x, cell.y - kCell) != level);
    double lowest = level;
    double highest = level;
    for (const double dx : {-2 * kSpacing, 0.0, 2 * kSpacing}) {
      for (const double dy : {-2 * kSpacing, 0.0, 2 * kSpacing}) {
        const double nearby = field.level(cell.x + dx, cell.y + dy);
        lowest = std::min(lowest, nearby);
        highest = std::max(highest, nearby);
      }
    }
    const double height = (cell.value - field.ground(cell.x, cell.y)) / field.throw_at(cell.y);
    const double between = std::clamp(height, lowest, highest);
    part_way += std::abs(between - std::round(between)) > 0.1;
    found.overshoot = std::max(found.overshoot, std::abs(height - between));
  }
  // On average over its directions, a line crosses 4 / pi cell edges for each cell of its length.
  found.width = part_way / (crossings * std::numbers::pi / 4) * kCell / kSpacing;
  return found;
}

Terraces terraces(const Surface& surface, const Field& truth, double step) {
  const std::vector<Cell> cells = inner_cells(surface);
  double riser = 0;
  double squares = 0;
  for (const Cell& cell : cells) {
    const double error = cell.value - truth(cell.x, cell.y);
    riser = std::max({riser, std::abs(cell.east - truth(cell.x + kCell, cell.y) - error),
                      std::abs(cell.south - truth(cell.x, cell.y - kCell) - error)});
    squares += error * error;
  }
  return {riser / step, std::sqrt(squares / static_cast<double>(cells.size())) / step};
}

void check_terraces(const std::string& name, const Terraces& found, const Terraces& bound) {
  check_below(name + ", riser", found.riser, bound.riser);
  check_below(name + ", rms", found.rms, bound.rms);
}

std::vector<Point> noisy_hills(double deviation) {
  std::vector<Point> points = random_points(kPoints, 21, hills);
  Random random(22);
  for (Point& point : points) {
    const double radius = std::sqrt(-2 * std::log(1 - random.uniform()));
    point.z += deviation * radius * std::cos(random.uniform(0, 2 * std::numbers::pi));
  }
  return points;
}

double rms_residual(const Surface& surface, const std::vector<Point>& points) {
  const std::vector<double> values = values_at(surface, points);
  double squares = 0;
  for (std::size_t i = 0; i < points.size(); ++i) squares += std::pow(values[i] - points[i].z, 2);
  return std::sqrt(squares / static_cast<double>(points.size()));
}

}  // namespace

BOOST_AUTO_TEST_SUITE(accuracy)

BOOST_AUTO_TEST_CASE(cliffs_are_sharp_do_not_ring_and_honour_their_points) {
  for (const Shape& shape : kShapes) {
    const std::vector<Point> points = random_points(kPoints, 11, shape.field);
    const Surface surface(points);
    const Sharpness found = sharpness(surface, shape.field);
    const std::string name = shape.name;
    check_below(name + ", width", found.width, shape.width);
    check_below(name + ", overshoot", found.overshoot, shape.overshoot);
    check_below(name + ", miss", largest_error(surface, points) / shape.field.height, shape.miss);
  }
}

BOOST_AUTO_TEST_CASE(a_steep_slope_is_not_terraced) {
  constexpr double kHalfWidth = 3 * kSpacing;
  const Field flank = [](double x, double y) {
    return std::tanh((x - 0.5 + 0.12 * std::sin(5 * y)) / kHalfWidth);
  };
  const Surface surface(random_points(kPoints, 12, flank));
  check_terraces("steep slope", terraces(surface, flank, kSpacing / kHalfWidth), kSteepSlope);
}

BOOST_AUTO_TEST_CASE(quantised_heights_are_not_terraced) {
  constexpr double kQuantum = 0.06;
  const Surface surface(random_points(kPoints, 13, [](double x, double y) {
    return kQuantum * std::round(hills(x, y) / kQuantum);
  }));
  check_terraces("quantised", terraces(surface, hills, kQuantum), kQuantised);
}

BOOST_AUTO_TEST_CASE(contour_lines_are_not_terraced) {
  constexpr double kInterval = 0.07;
  const auto bend = [](double x) { return 0.3 * x + 0.08 * std::sin(8 * x); };
  const Field valley = [&](double x, double y) { return y - bend(x); };
  std::vector<Point> points;
  for (int line = -6; line <= 15; ++line) {
    for (int vertex = 0; vertex <= kSide; ++vertex) {
      const double x = vertex * kCell;
      const double z = line * kInterval;
      const double y = z + bend(x);
      if (y > -kInterval && y < 1 + kInterval) points.push_back({x, y, z});
    }
  }
  check_terraces("contours", terraces(Surface(points), valley, kInterval), kContours);
}

BOOST_AUTO_TEST_CASE(noise_is_found_and_smoothed_without_terraces) {
  for (const double deviation : {kNoise / 2, 3 * kNoise}) {
    const std::vector<Point> points = noisy_hills(deviation);
    const Surface surface(points);
    const std::string name = "noise of " + std::to_string(deviation);
    check_terraces(name, terraces(surface, hills, deviation), kNoisy);
    check_below(name + ", mismatch", std::abs(rms_residual(surface, points) / deviation - 1),
                kNoiseMismatch);
  }
}

BOOST_AUTO_TEST_CASE(noise_free_points_are_honoured) {
  const std::vector<Point> points = random_points(kPoints, 14, franke);
  check_below("smooth, miss", largest_error(Surface(points), points), kHonoured);
}

BOOST_AUTO_TEST_CASE(noise_0_honours_noisy_points) {
  const std::vector<Point> points = noisy_hills(kNoise);
  check_below("noise=0, miss", largest_error(Surface(points, {.adaptive = {.noise = 0}}), points),
              kHonoured);
}

BOOST_AUTO_TEST_CASE(a_given_noise_sets_the_smoothing_in_z_units) {
  std::vector<Point> points = noisy_hills(kNoise);
  const auto told = [&](double noise) { return Surface(points, {.adaptive = {.noise = noise}}); };
  check_terraces("noise=SD", terraces(told(kNoise), hills, kNoise), kNoisy);
  const double residual = rms_residual(told(kNoise), points);
  check_below("noise=SD, mismatch", std::abs(residual / kNoise - 1), kNoiseMismatch);
  check_below("noise=SD/10, residual", rms_residual(told(kNoise / 10), points) / residual, 0.5);
  check_above("noise=10 SD, residual", rms_residual(told(10 * kNoise), points) / residual, 1.02);

  for (Point& point : points) point.z *= 1024;
  BOOST_CHECK_CLOSE_FRACTION(rms_residual(told(1024 * kNoise), points), 1024 * residual, 1e-3);
}

BOOST_AUTO_TEST_CASE(cliffs_off_leaves_a_ramp) {
  const Faulted field{hills, arc};
  const Surface surface(random_points(kPoints, 15, field), {.adaptive = {.cliffs = false}});
  check_above("cliffs=off, width", sharpness(surface, field).width, kRampWidth);
}

BOOST_AUTO_TEST_CASE(min_cliff_keeps_only_higher_steps) {
  // Not 1 high, so that a share of the range cannot pass for z units.
  const Faulted field{hills, arc, 40};
  const std::vector<Point> points = random_points(kPoints, 15, field);
  const auto width = [&](double min_cliff) {
    return sharpness(Surface(points, {.adaptive = {.min_cliff = min_cliff}}), field).width;
  };
  check_below("min_cliff below the step, width", width(25), kShapes[0].width);
  check_above("min_cliff above the step, width", width(60), kRampWidth);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace nlpum::test

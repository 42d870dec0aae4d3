// SPDX-License-Identifier: MIT
#include <array>
#include <numbers>

#include "scoring.hpp"

namespace nlpum::test {
namespace {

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
    Shape{"building walls",  {plain, walls},            0.4, 0.05, 1e-3},
    Shape{"quarry benches",  {plain, benches},          0.4, 0.05, 1e-3},
};
// clang-format on

constexpr int kSeeds = 6;

/// The least width of a step that is not kept as a cliff.
constexpr double kRampWidth = 0.7;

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

}  // namespace

BOOST_AUTO_TEST_SUITE(cliffs)

BOOST_AUTO_TEST_CASE(cliffs_are_sharp_do_not_ring_and_honour_their_points) {
  for (const Shape& shape : kShapes) {
    for (int seed = 11; seed < 11 + kSeeds; ++seed) {
      const std::vector<Point> points = random_points(kPoints, seed, shape.field);
      const Gridded surface(points);
      const Sharpness found = sharpness(surface, shape.field);
      const std::string name = shape.name + (", seed " + std::to_string(seed));
      check_below(name + ", width", found.width, shape.width);
      check_below(name + ", overshoot", found.overshoot, shape.overshoot);
      check_below(name + ", miss", largest_error(surface, points) / shape.field.height, shape.miss);
    }
  }
}

BOOST_AUTO_TEST_CASE(cliffs_off_leaves_a_ramp) {
  const Faulted field{hills, arc};
  const Gridded surface(random_points(kPoints, 15, field), {.adaptive = {.cliffs = false}});
  check_above("cliffs=off, width", sharpness(surface, field).width, kRampWidth);
}

BOOST_AUTO_TEST_CASE(min_cliff_keeps_only_higher_steps) {
  // Not 1 high, so that a share of the range cannot pass for z units.
  const Faulted field{hills, arc, 40};
  const std::vector<Point> points = random_points(kPoints, 15, field);
  const auto width = [&](double min_cliff) {
    return sharpness(Gridded(points, {.adaptive = {.min_cliff = min_cliff}}), field).width;
  };
  check_below("min_cliff below the step, width", width(25), kShapes[0].width);
  check_above("min_cliff above the step, width", width(60), kRampWidth);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace nlpum::test

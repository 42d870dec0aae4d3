// SPDX-License-Identifier: MIT
// Surveys in which every shot and every line was placed on purpose.
#include <numbers>

#include "scoring.hpp"

namespace nlpum::test {
namespace {

constexpr double kToeRadius = 0.14;
constexpr double kShotNoise = 0.02;

/// A cone 10 high on a sloping pad.
double pile(double x, double y) {
  return 100 + x + 10 * std::max(1 - std::hypot(x - 0.5, y - 0.5) / kToeRadius, 0.0);
}

Line ring(double radius, int sides, double turn, const Field& height) {
  Line line;
  for (int i = 0; i <= sides; ++i) {
    const double angle = turn + i % sides * 2 * std::numbers::pi / sides;
    const double x = 0.5 + radius * std::cos(angle);
    const double y = 0.5 + radius * std::sin(angle);
    line.push_back({x, y, height(x, y)});
  }
  return line;
}

/// Shots on the pad, round the toe and at the apex.
std::vector<Point> pile_shots(const Line& toe, int seed, double noise = kShotNoise) {
  std::vector<Point> shots = lattice_points(9, pile);
  std::erase_if(shots,
                [](const Point& p) { return std::hypot(p.x - 0.5, p.y - 0.5) < kToeRadius; });
  shots.insert(shots.end(), toe.begin() + 1, toe.end());
  shots.push_back({0.5, 0.5, pile(0.5, 0.5)});
  Random random(seed);
  for (Point& shot : shots) shot.z += noise * random.uniform(-1.73, 1.73);
  return shots;
}

double volume_error(const Surface& surface) {
  double found = 0;
  double truth = 0;
  for (const Cell& cell : inner_cells(surface)) {
    if (std::hypot(cell.x - 0.5, cell.y - 0.5) < kToeRadius) {
      found += cell.value - (100 + cell.x);
      truth += pile(cell.x, cell.y) - (100 + cell.x);
    }
  }
  return std::abs(found / truth - 1);
}

std::vector<Point> places_along(const Line& line) {
  std::vector<Point> places;
  for (std::size_t i = 0; i + 1 < line.size(); ++i) {
    for (int step = 0; step <= 37; ++step) {
      const double part = step / 37.0;
      places.push_back({std::lerp(line[i].x, line[i + 1].x, part),
                        std::lerp(line[i].y, line[i + 1].y, part),
                        std::lerp(line[i].z, line[i + 1].z, part)});
    }
  }
  return places;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(sites)

BOOST_AUTO_TEST_CASE(a_pile_is_not_smoothed_away_as_noise) {
  for (const int seed : {1, 2, 3}) {
    const std::vector<Point> shots = pile_shots(ring(kToeRadius, 20, seed, pile), seed);
    const Gridded surface(shots);
    check_below("pile, miss", largest_error(surface, shots) / kShotNoise, 5);
    check_below("pile, volume", volume_error(surface), 0.35);
    const std::vector<Point> exact = pile_shots(ring(kToeRadius, 20, seed, pile), seed, 0);
    check_below("exact pile, miss", largest_error(Gridded(exact), exact), 1e-3);
  }
}

BOOST_AUTO_TEST_CASE(with_its_toe_as_a_breakline_a_pile_has_straight_faces) {
  for (const int seed : {1, 2, 3}) {
    const Line toe = ring(kToeRadius, 20, seed, pile);
    const Gridded surface(pile_shots(toe, seed), {.adaptive = {.breaklines = {toe}}});
    check_below("pile with toe, volume", volume_error(surface), 0.05);
    check_below("pile with toe, pad",
                largest_error(surface, ring(1.3 * kToeRadius, 50, 0, pile)) / kShotNoise, 3);
  }
}

BOOST_AUTO_TEST_CASE(breaklines_are_exact_whatever_the_noise_and_the_cell_size) {
  const Field level = [](double x, double y) { return 1 + x - 2 * y; };
  const auto line = [&](Line vertices) {
    for (Point& vertex : vertices) vertex.z = level(vertex.x, vertex.y);
    return vertices;
  };
  // They cross, branch, close, share a stretch, pass through gridded points, and leave the points.
  const std::vector<Line> lines{line({{-0.3, 0.5}, {1.2, 0.5}}), line({{0.1, 0.1}, {0.9, 0.9}}),
                                line({{0.3, 0.5}, {0.6, 0.5}, {0.6, 0.2}}),
                                line({{0.2, 0.5}, {0.21, 0.95}}), ring(0.3, 7, 0.2, level)};
  Random random(1);
  const Field noisy = [&](double /*x*/, double /*y*/) { return random.uniform(-0.5, 0.5); };
  for (const auto& points : {random_points(4, 1, noisy), random_points(60, 2, noisy),
                             random_points(20000, 3, noisy), lattice_points(41, noisy)}) {
    for (const double cell_size : {0.0, 0.001, 0.2}) {
      const Surface surface(points, {.cell_size = cell_size, .adaptive = {.breaklines = lines}});
      for (const Line& each : lines) {
        BOOST_TEST_INFO(points.size() << " points, cell " << cell_size);
        BOOST_TEST(largest_error(surface, places_along(each)) < 1e-6);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(between_two_banks_the_surface_goes_straight_across) {
  const auto middle = [](double x) { return 0.5 + 0.15 * std::sin(7 * x); };
  const Field land = [&](double x, double y) {
    return -0.3 * x + 4 * std::max(std::abs(y - middle(x)) - 0.08, 0.0);
  };
  std::vector<Line> banks(2);
  std::vector<Point> water;
  for (int i = 0; i <= 60; ++i) {
    const double x = i / 60.0;
    banks[0].push_back({x, middle(x) - 0.08, -0.3 * x});
    banks[1].push_back({x, middle(x) + 0.08, -0.3 * x});
    water.push_back({x, middle(x) + 0.07 * std::sin(i), -0.3 * x});
  }
  std::vector<Point> points = random_points(4 * kPoints, 4, land);
  std::erase_if(points, [&](const Point& p) { return std::abs(p.y - middle(p.x)) < 0.081; });
  const Options options{.adaptive = {.breaklines = banks}};
  std::vector<Point> with_strays = points;
  for (int i = 3; i < 60; i += 4) {  // Just within either bank, and a little off its height.
    const Point& bank = banks[i % 8 / 4][i];
    with_strays.push_back(
        {bank.x, std::lerp(bank.y, middle(bank.x), 0.01), bank.z + 0.001 * std::sin(i)});
  }
  check_below("water with strays, miss", largest_error(Gridded(with_strays, options), water),
              0.003);
  check_below("water, miss", largest_error(Gridded(points, options), water), 1e-9);
}

BOOST_AUTO_TEST_CASE(planes_hold_in_pockets_that_faults_fence_off) {
  const Field plane = [](double x, double y) { return 30 * x - 20 * y; };
  const Line fence = ring(0.1, 5, 0.3, plane);
  const Field raised = [&](double x, double y) { return plane(x, y) + 40; };
  for (const int count : {1, 2, 3, 6}) {
    std::vector<Point> points = random_points(kPoints, 5, plane);
    std::erase_if(points, [](const Point& p) { return std::hypot(p.x - 0.5, p.y - 0.5) < 0.101; });
    const Line inside = ring(0.03, count, 1, raised);
    points.insert(points.end(), inside.begin() + 1, inside.end());
    const Gridded surface(points, {.adaptive = {.faults = {fence}}});
    check_below(std::to_string(count) + " in a pocket",
                largest_error(surface, ring(0.075, 40, 0, raised)), 1e-3);
    check_below("round the pocket", largest_error(surface, ring(0.11, 40, 0, plane)), 1e-3);
  }
}

BOOST_AUTO_TEST_CASE(a_fault_changes_nothing_far_away) {
  std::vector<Point> points = random_points(2 * kPoints, 6, hills);
  std::erase_if(points, [](const Point& p) { return std::hypot(p.x - 0.3, p.y - 0.3) < 0.15; });
  const Grid far{0, 0, kCell, kCell, kSide / 2, kSide / 2};
  const Gridded faulted(points, {.adaptive = {.faults = {{{0.93, 0.9}, {0.95, 0.96}}}}});
  BOOST_TEST(largest_difference(faulted.render(far), Gridded(points).render(far)) == 0);
}

BOOST_AUTO_TEST_CASE(the_noise_that_was_found_can_be_read) {
  for (const double deviation : {0.0, 0.01, 0.05}) {
    Random random(7);
    const Gridded surface(random_points(kPoints, 8, [&](double x, double y) {
      return hills(x, y) + deviation * random.uniform(-1.73, 1.73);
    }));
    const double found =
        surface.field(Quantity::kNoise).evaluate(std::array{0.4}, std::array{0.6})[0];
    check_below("noise, mismatch", std::abs(found - deviation), 0.2 * deviation);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace nlpum::test

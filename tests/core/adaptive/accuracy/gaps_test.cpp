// SPDX-License-Identifier: MIT
// Ground with no points on it: holes, the space between tracks and contours, and beyond the hull.
#include <numbers>

#include "scoring.hpp"

namespace nlpum::test {
namespace {

constexpr double kHoleRadius = 0.16;

bool in_hole(double x, double y) { return std::hypot(x - 0.5, y - 0.5) < kHoleRadius; }

std::vector<Point> round_a_hole(int seed, const Field& field) {
  std::vector<Point> points = random_points(2 * kPoints, seed, field);
  std::erase_if(points, [](const Point& point) { return in_hole(point.x, point.y); });
  return points;
}

Field with_noise(const Field& field, double most, Random& random) {
  return [=, &random](double x, double y) { return field(x, y) + random.uniform(-most, most); };
}

/// Six winding tracks of close soundings, from one side of the square to the other.
std::vector<Point> boat_tracks(const Field& field) {
  std::vector<Point> points;
  for (int track = 0; track < 6; ++track) {
    for (int i = 0; i <= 500; ++i) {
      const double x = i / 500.0;
      const double y = track / 5.0 + 0.025 * std::sin((7 + track) * x + 2 * track);
      points.push_back({x, y, field(x, y)});
    }
  }
  return points;
}

double largest_miss(const std::vector<Cell>& cells, const Field& truth) {
  double largest = 0;
  for (const Cell& cell : cells) {
    largest = std::max(largest, std::abs(cell.value - truth(cell.x, cell.y)));
  }
  return largest;
}

std::vector<Cell> cells_in_hole(const Surface& surface) {
  std::vector<Cell> cells = inner_cells(surface);
  std::erase_if(cells, [](const Cell& cell) { return !in_hole(cell.x, cell.y); });
  return cells;
}

double height_at(const Surface& surface, double x, double y) {
  return values_at(surface, std::array{Point{x, y}}).front();
}

}  // namespace

BOOST_AUTO_TEST_SUITE(gaps)

BOOST_AUTO_TEST_CASE(a_hole_in_rough_ground_holds_no_pit_or_mound) {
  constexpr double kRoughness = 0.01;
  const Field slope = [](double x, double y) { return 0.2 * x + y; };
  for (const int seed : {1, 2, 3}) {
    Random random(seed);
    const Gridded surface(round_a_hole(seed + 10, with_noise(slope, kRoughness, random)));
    check_below("hole, miss", largest_miss(cells_in_hole(surface), slope) / kRoughness, 1);
  }
}

BOOST_AUTO_TEST_CASE(the_middle_of_a_hole_bends_no_more_than_the_ground) {
  for (const int seed : {1, 2, 3}) {
    Random random(seed);
    const Gridded surface(round_a_hole(seed + 10, with_noise(hills, 0.005, random)));
    const Grid middle{0.42, 0.42, 0.002, 0.002, 80, 80};
    // The hills' own curvature reaches 38.
    check_below("hole, curvature",
                largest_excess(surface.field(Quantity::kCurvature).render(middle), 0, 0), 38);
  }
}

BOOST_AUTO_TEST_CASE(a_dome_keeps_its_summit_in_a_hole) {
  const Field dome = [](double x, double y) {
    return -std::pow(std::hypot(x - 0.5, y - 0.5) / kHoleRadius, 2);
  };
  for (const int seed : {1, 2, 3}) {
    // The rim is at -1.
    check_below("dome, miss", largest_miss(cells_in_hole(Gridded(round_a_hole(seed, dome))), dome),
                0.2);
  }
}

BOOST_AUTO_TEST_CASE(a_ridge_runs_on_across_a_hole) {
  const auto crest = [](double x) { return 0.5 + 0.4 * (x - 0.5); };
  const Field ridge = [&](double x, double y) {
    return std::exp(-std::pow((y - crest(x)) / 0.06, 2));
  };
  for (const int seed : {1, 2, 3}) {
    // The true crest is at 1.
    check_above("ridge, height", height_at(Gridded(round_a_hole(seed, ridge)), 0.5, 0.5), 0.75);
  }
}

BOOST_AUTO_TEST_CASE(a_cliff_runs_on_across_a_hole_and_does_not_ring) {
  const Field cliff = [](double x, double y) { return y > 0.35 + 0.3 * x ? 1 : 0; };
  for (const int seed : {1, 2, 3}) {
    const Gridded surface(round_a_hole(seed, cliff));
    check_above("cliff, rise", height_at(surface, 0.5, 0.56) - height_at(surface, 0.5, 0.44), 0.8);
    check_below("cliff, overshoot", largest_excess(surface.render(unit_grid(kSide, kSide)), 0, 1),
                0.06);
  }
}

BOOST_AUTO_TEST_CASE(a_known_fault_stays_sharp_across_a_hole_that_stays_calm) {
  constexpr double kRoughness = 0.01;
  const auto trace = [](double x) { return x < 0.5 ? 0.3 + 0.413 * x : 0.5065; };
  const Field faulted = [&](double x, double y) { return 0.2 * x + y + (y > trace(x) ? 1 : 0); };
  const Line fault{{-1, trace(-1)}, {0.5, trace(0.5)}, {2, trace(2)}};
  for (const int seed : {1, 2, 3}) {
    Random random(seed);
    const Gridded surface(round_a_hole(seed + 10, with_noise(faulted, kRoughness, random)),
                          {.adaptive = {.faults = {fault}}});
    check_below("known fault, miss", largest_miss(cells_in_hole(surface), faulted) / kRoughness, 1);
  }
}

BOOST_AUTO_TEST_CASE(a_lake_within_a_level_breakline_is_level) {
  const Field banks = [](double x, double y) { return std::hypot(x - 0.5, y - 0.5) - kHoleRadius; };
  Line shore;
  for (int i = 0; i <= 40; ++i) {
    const double angle = i % 40 * std::numbers::pi / 20;
    shore.push_back({0.5 + kHoleRadius * std::cos(angle), 0.5 + kHoleRadius * std::sin(angle), 0});
  }
  const Gridded surface(round_a_hole(1, banks), {.adaptive = {.breaklines = {shore}}});
  const Grid lake{0.39, 0.39, 0.005, 0.005, 44, 44};
  check_below("lake, miss", largest_excess(surface.render(lake), 0, 0), 1e-9);
}

BOOST_AUTO_TEST_CASE(noisy_tracks_raise_no_shoal_between_them) {
  constexpr double kNoise = 0.01;
  const Field bed = [](double x, double y) { return 0.1 * x - y + 0.3 * x * y; };
  for (const int seed : {1, 2, 3}) {
    Random random(seed);
    const Gridded surface(boat_tracks(with_noise(bed, kNoise, random)));
    check_below("tracks, miss", largest_miss(inner_cells(surface), bed) / kNoise, 1);
  }
}

BOOST_AUTO_TEST_CASE(beyond_the_hull_the_surface_levels_off_near_the_closest_rim) {
  const Field slope = [](double x, double y) { return x + 0.05 * hills(x, y); };
  const Gridded surface(random_points(kPoints, 4, slope));
  for (const double beyond : {0.1, 0.2, 0.3}) {
    check_below("east of the hull", std::abs(height_at(surface, 1 + beyond, 0.5) - 1), 0.12);
    check_below("north of the hull", std::abs(height_at(surface, 0.3, 1 + beyond) - 0.3), 0.06);
  }
  const Grid outside{1.2, 0, 0.01, 0.01, 100, 100};
  // The ground's own slope is 45 degrees.
  check_below("slope beyond the hull",
              largest_excess(surface.field(Quantity::kSlope).render(outside), 0, 0), 10);
}

BOOST_AUTO_TEST_CASE(sea_and_plateau_stay_within_an_interval_of_a_cliffs_contours) {
  constexpr double kInterval = 2;
  for (const double phase : {0.0, 2.0, 4.0}) {
    const auto coast = [&](double x) { return 0.45 + 0.2 * x * std::sin(5 * x + phase); };
    std::vector<Point> points;
    for (int line = -7; line <= 7; ++line) {
      for (int vertex = 0; vertex <= 300; ++vertex) {
        const double x = vertex / 300.0;
        points.push_back({x, coast(x) + 0.035 * std::atanh(line / 7.5), line * kInterval});
      }
    }
    std::vector<Cell> cells = inner_cells(Gridded(points));
    std::erase_if(cells, [&](const Cell& cell) { return std::abs(cell.y - coast(cell.x)) < 0.07; });
    const Field outer_line = [&](double x, double y) {
      return (y > coast(x) ? 7 : -7) * kInterval;
    };
    check_below("sea cliff", largest_miss(cells, outer_line) / kInterval, 1);
  }
}

BOOST_AUTO_TEST_CASE(a_summit_rises_above_its_highest_contour_by_less_than_an_interval) {
  std::vector<Point> points;
  for (int line = 0; line < 8; ++line) {
    const double radius = 0.25 + 0.03 * line;
    for (int vertex = 0; vertex < 400; ++vertex) {
      const double angle = vertex * std::numbers::pi / 200;
      points.push_back(
          {0.5 + radius * std::cos(angle), 0.5 + radius * std::sin(angle), -1.0 * line});
    }
  }
  const double summit = height_at(Gridded(points), 0.5, 0.5);
  check_above("summit", summit, 0.2);
  check_below("summit", summit, 1);
}

BOOST_AUTO_TEST_CASE(two_standard_errors_cover_most_misses_in_holes) {
  int covered = 0;
  int all = 0;
  for (int seed = 1; seed <= 8; ++seed) {
    // Waves of all lengths, whose heights fall off as those of real terrain do.
    Random random(seed);
    std::vector<std::array<double, 4>> waves(120);
    for (auto& [east, north, phase, height] : waves) {
      const double number = std::exp(random.uniform(1, 6));
      const double heading = random.uniform(0, 2 * std::numbers::pi);
      east = number * std::cos(heading);
      north = number * std::sin(heading);
      phase = random.uniform(0, 2 * std::numbers::pi);
      height = 1 / number;
    }
    const Field terrain = [&](double x, double y) {
      double z = 0;
      for (const auto& [east, north, phase, height] : waves) {
        z += height * std::sin(east * x + north * y + phase);
      }
      return z;
    };
    const Gridded surface(round_a_hole(seed + 20, terrain));
    std::vector<Point> truth = lattice_points(50, terrain);
    std::erase_if(truth, [](const Point& point) { return !in_hole(point.x, point.y); });
    const std::vector<double> values = values_at(surface, truth);
    const std::vector<double> errors = values_at(surface.field(Quantity::kError), truth);
    for (std::size_t i = 0; i < truth.size(); ++i, ++all) {
      covered += std::abs(values[i] - truth[i].z) < 2 * errors[i] ? 1 : 0;
    }
  }
  check_above("covered", 1.0 * covered / all, 0.9);
  check_below("covered", 1.0 * covered / all, 0.99);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace nlpum::test

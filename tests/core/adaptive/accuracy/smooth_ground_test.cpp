// SPDX-License-Identifier: MIT
#include <numbers>

#include "scoring.hpp"

namespace nlpum::test {
namespace {

constexpr double kNoise = 0.02;

// clang-format off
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
// clang-format on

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

BOOST_AUTO_TEST_SUITE(smooth_ground)

BOOST_AUTO_TEST_CASE(a_steep_slope_is_not_terraced) {
  constexpr double kHalfWidth = 3 * kSpacing;
  const Field flank = [](double x, double y) {
    return std::tanh((x - 0.5 + 0.12 * std::sin(5 * y)) / kHalfWidth);
  };
  const Gridded surface(random_points(kPoints, 12, flank));
  check_terraces("steep slope", terraces(surface, flank, kSpacing / kHalfWidth), kSteepSlope);
}

BOOST_AUTO_TEST_CASE(quantised_heights_are_not_terraced) {
  constexpr double kQuantum = 0.06;
  const Gridded surface(random_points(kPoints, 13, [](double x, double y) {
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
  check_terraces("contours", terraces(Gridded(points), valley, kInterval), kContours);
}

BOOST_AUTO_TEST_CASE(noise_is_found_and_smoothed_without_terraces) {
  for (const double deviation : {kNoise / 2, 3 * kNoise}) {
    const std::vector<Point> points = noisy_hills(deviation);
    const Gridded surface(points);
    const std::string name = "noise of " + std::to_string(deviation);
    check_terraces(name, terraces(surface, hills, deviation), kNoisy);
    check_below(name + ", mismatch", std::abs(rms_residual(surface, points) / deviation - 1),
                kNoiseMismatch);
  }
}

BOOST_AUTO_TEST_CASE(noise_free_points_are_honoured) {
  const std::vector<Point> points = random_points(kPoints, 14, franke);
  check_below("smooth, miss", largest_error(Gridded(points), points), kHonoured);
}

BOOST_AUTO_TEST_CASE(noise_0_honours_noisy_points) {
  const std::vector<Point> points = noisy_hills(kNoise);
  check_below("noise=0, miss", largest_error(Gridded(points, {.adaptive = {.noise = 0}}), points),
              kHonoured);
}

BOOST_AUTO_TEST_CASE(a_given_noise_sets_the_smoothing_in_z_units) {
  std::vector<Point> points = noisy_hills(kNoise);
  const auto told = [&](double noise) { return Gridded(points, {.adaptive = {.noise = noise}}); };
  check_terraces("noise=SD", terraces(told(kNoise), hills, kNoise), kNoisy);
  const double residual = rms_residual(told(kNoise), points);
  check_below("noise=SD, mismatch", std::abs(residual / kNoise - 1), kNoiseMismatch);
  check_below("noise=SD/10, residual", rms_residual(told(kNoise / 10), points) / residual, 0.5);
  check_above("noise=10 SD, residual", rms_residual(told(10 * kNoise), points) / residual, 1.02);

  for (Point& point : points) point.z *= 1024;
  BOOST_CHECK_CLOSE_FRACTION(rms_residual(told(1024 * kNoise), points), 1024 * residual, 1e-3);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace nlpum::test

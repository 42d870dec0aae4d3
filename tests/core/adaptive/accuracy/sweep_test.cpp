// SPDX-License-Identifier: MIT
// Surveys that are drawn at random, scored beside a thin-plate spline through all their points.
#include <Eigen/Dense>
#include <complex>
#include <numbers>

#include "scoring.hpp"

namespace nlpum::test {
namespace {

using Place = std::complex<double>;
constexpr int kSweepSide = 80;

/// Waves of all lengths, whose heights fall off as those of real terrain do.
Field random_terrain(Random& random) {
  const double falloff = random.uniform(0.9, 1.6);
  std::vector<std::array<double, 4>> waves(40);
  for (auto& [east, north, phase, height] : waves) {
    const Place number = std::polar(std::exp(random.uniform(0.7, 4)), random.uniform(0, 6.283));
    east = number.real();
    north = number.imag();
    phase = random.uniform(0, 6.283);
    height = std::pow(std::abs(number), -falloff);
  }
  return [waves](double x, double y) {
    double z = 0;
    for (const auto& [east, north, phase, height] : waves) {
      z += height * std::sin(east * x + north * y + phase);
    }
    return z;
  };
}

/// Point `i` of `count` in one of five layouts, within 0.5 of the origin in x and y.
Place laid_out(int layout, int i, int count, Random& random) {
  const Place anywhere{random.uniform(-0.5, 0.5), random.uniform(-0.5, 0.5)};
  const int side = static_cast<int>(std::ceil(std::sqrt(count)));
  const int lines = std::max(side / 3, 2);
  const int row = i / side;
  switch (layout) {
    case 0:
      return anywhere;
    case 1:  // A lattice.
      return {i % side / (side - 1.0) - 0.5, row / (side - 1.0) - 0.5};
    case 2:  // Winding tracks.
      return {1.0 * i / count - 0.5,
              i % lines / (lines - 1.0) - 0.5 + 0.03 * std::sin(9.0 * i / count)};
    case 3:  // A dense patch among a few points.
      return i < 5 + count / 20 ? anywhere : 0.25 * anywhere;
    default:  // Clusters.
      return std::polar(0.4 * std::sqrt((i % side + 0.5) / side), 2.4 * (i % side)) +
             0.1 * anywhere;
  }
}

std::vector<Point> survey(int layout, int count, const Field& terrain, Random& random) {
  const Place turn = std::polar(0.7, random.uniform(0, 6.283));
  std::vector<Point> points;
  for (int i = 0; i < count; ++i) {
    const Place place = Place{0.5, 0.5} + turn * laid_out(layout, i, count, random);
    points.push_back({place.real(), place.imag(), terrain(place.real(), place.imag())});
  }
  return points;
}

std::vector<double> spline_cells(const std::vector<Point>& points, const Grid& grid) {
  const auto count = std::ssize(points);
  const auto terms = [&](double x, double y) {
    Eigen::VectorXd row(count + 3);
    for (int j = 0; j < count; ++j) {
      const double t = std::norm(Place{x - points[j].x, y - points[j].y});
      row[j] = t > 0 ? t * std::log(t) : 0;
    }
    row.tail(3) << 1, x, y;
    return row;
  };
  Eigen::MatrixXd system = Eigen::MatrixXd::Zero(count + 3, count + 3);
  Eigen::VectorXd heights = Eigen::VectorXd::Zero(count + 3);
  for (int i = 0; i < count; ++i) {
    system.col(i) = terms(points[i].x, points[i].y);
    system.row(i) = system.col(i).transpose().eval();
    heights[i] = points[i].z;
  }
  const Eigen::VectorXd weights = system.partialPivLu().solve(heights);
  std::vector<double> cells;
  cells.reserve(static_cast<std::size_t>(grid.rows) * grid.columns);
  for (int i = 0; i < grid.rows * grid.columns; ++i) {
    cells.push_back(weights.dot(terms(grid.x(i % grid.columns), grid.y(i / grid.columns))));
  }
  return cells;
}

bool is_surrounded(const std::vector<Point>& points, double x, double y) {
  for (int k = 0; k < 24; ++k) {
    const Place way = std::polar(1.0, k * std::numbers::pi / 12);
    if (std::ranges::none_of(points, [&](const Point& point) {
          return (point.x - x) * way.real() + (point.y - y) * way.imag() > 0.01;
        })) {
      return false;
    }
  }
  return true;
}

/// Ours over the spline's, among the points.
struct Ratios {
  double error;
  double sharpest_bend;
};

Ratios beside_spline(const std::vector<Point>& points, const Field& terrain) {
  const Grid grid = unit_grid(kSweepSide, kSweepSide);
  const std::array rasters{Surface(points, {.cell_size = grid.x_step}).render(grid),
                           spline_cells(points, grid)};
  std::array<double, 2> squares{};
  std::array<double, 2> bends{};
  for (int i = kSweepSide + 1; i < kSweepSide * (kSweepSide - 1) - 1; ++i) {
    const double x = grid.x(i % kSweepSide);
    const double y = grid.y(i / kSweepSide);
    if (!is_surrounded(points, x, y)) continue;
    const double truth = terrain(x, y);
    for (std::size_t k = 0; k < 2; ++k) {
      const std::vector<double>& z = rasters[k];
      squares[k] += std::pow(z[i] - truth, 2);
      bends[k] = std::max(bends[k], std::abs(z[i - 1] + z[i + 1] + z[i - kSweepSide] +
                                             z[i + kSweepSide] - 4 * z[i]));
    }
  }
  return {std::sqrt(squares[0] / squares[1]), bends[0] / bends[1]};
}

}  // namespace

BOOST_AUTO_TEST_SUITE(sweep)

BOOST_AUTO_TEST_CASE(no_layout_or_size_is_much_worse_than_a_spline_or_scarred) {
  constexpr int kDraws = 100;
  double logs = 0;
  int bad = 0;
  int scarred = 0;
  for (int draw = 0; draw < kDraws; ++draw) {
    Random random(1000 + draw);
    const Field terrain = random_terrain(random);
    const int count = static_cast<int>(6 * std::pow(80, random.uniform()));
    const Ratios ratios = beside_spline(survey(draw % 5, count, terrain, random), terrain);
    logs += std::log(ratios.error) / kDraws;
    bad += ratios.error < 1.3 ? 0 : 1;
    scarred += ratios.sharpest_bend < 3 ? 0 : 1;
  }
  check_below("typical error", std::exp(logs), 1);
  check_below("bad draws", bad, 3);
  check_below("scarred draws", scarred, 3);
}

BOOST_AUTO_TEST_CASE(nothing_jumps_as_points_are_added) {
  for (const int seed : {1, 2, 3}) {
    Random random(seed);
    const Field terrain = random_terrain(random);
    std::vector<Point> points = lattice_points(2, terrain);
    for (const Point& point : random_points(45, seed, terrain)) {
      points.push_back(point);
      const Ratios ratios = beside_spline(points, terrain);
      BOOST_TEST_CONTEXT(points.size() << " points, seed " << seed) {
        BOOST_TEST(ratios.error < 1.4);
        BOOST_TEST(ratios.sharpest_bend < 3);
      }
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace nlpum::test

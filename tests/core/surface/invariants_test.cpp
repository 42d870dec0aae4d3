// SPDX-License-Identifier: MIT
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <vector>

#include "nlpum/surface.hpp"
#include "support/measure.hpp"
#include "support/points.hpp"

namespace nlpum::test {
namespace {

/// Scattered points with and without a hole, tracks with gaps, and a lattice, whose distances are
/// full of ties.
std::vector<std::vector<Point>> layouts(const Field& field) {
  std::vector<Point> holed = random_points(900, 8, field);
  std::erase_if(holed, [](const Point& p) { return std::hypot(p.x - 0.4, p.y - 0.4) < 0.2; });
  return {random_points(500, 1, field), holed, track_points(900, 2, field),
          lattice_points(21, field)};
}

/// A cell size that brings in floats and the coarse lattice, alone and with lines that cross.
std::vector<Options> options_with_cells() {
  const Line ridge{{0.1, 0.2, 0.9}, {0.5, 0.45, 1.2}, {0.95, 0.4, 0.7}};
  const Line fault{{0.7, -0.1}, {0.63, 0.8}};
  return {{.cell_size = 0.002},
          {.cell_size = 0.002, .adaptive = {.faults = {fault}, .breaklines = {ridge}}}};
}

/// value -> shift + scale * value, for x and y together and for z.
struct Units {
  double x_shift = 0;
  double y_shift = 0;
  double scale = 1;
  double z_shift = 0;
  double z_scale = 1;
};

/// Grids the points in other units and converts the cells back.
std::vector<double> render_in(const Units& units, std::vector<Point> points, Options options) {
  const auto convert = [&](std::vector<Point>& all) {
    for (Point& p : all) {
      p = {units.x_shift + units.scale * p.x, units.y_shift + units.scale * p.y,
           units.z_shift + units.z_scale * p.z};
    }
  };
  convert(points);
  for (std::vector<Line>* lines : {&options.adaptive.faults, &options.adaptive.breaklines}) {
    std::ranges::for_each(*lines, convert);
  }
  constexpr int kSide = 37;
  const double step = units.scale / kSide;
  options.cell_size *= units.scale;
  std::vector<double> cells =
      Surface(points, options).render({units.x_shift, units.y_shift, step, step, kSide, kSide});
  for (double& cell : cells) {
    cell = (cell - units.z_shift) / units.z_scale;
  }
  return cells;
}

/// What is left of the sharpest bend in a row after zooming in on it to a spacing of 1e-10.
double largest_step(const Surface& surface, double y) {
  Grid row{0, y - 0.5, 1.0 / 512, 1, 512, 1};
  double step = 0;
  for (int zoom = 0; zoom < 5; ++zoom) {
    // Second differences find a step on a slope, too.
    const std::vector<double> z = surface.render(row);
    int worst = 1;
    step = 0;
    for (int i = 1; i + 1 < row.columns; ++i) {
      const double bend = std::abs(z[i - 1] - 2 * z[i] + z[i + 1]);
      if (!(bend <= step)) {
        step = bend;
        worst = i;
      }
    }
    row = {row.x(worst - 1), row.y_origin, row.x_step / 64, 1, 128, 1};
  }
  return step;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(invariants)

BOOST_AUTO_TEST_CASE_TEMPLATE(any_window_has_the_cells_of_the_whole, M, Methods) {
  Random random(3);
  const Grid grid = unit_grid(71, 53, 0.1);
  for (const auto& points : layouts(franke_with_cliff)) {
    const Surface surface(points, M::kOptions);
    const std::vector<double> whole = surface.render(grid);
    for (int trial = 0; trial < 6; ++trial) {
      Window window{random.below(grid.columns), random.below(grid.rows), 1, 1};
      if (trial > 0) {
        window.columns += random.below(grid.columns - window.column);
        window.rows += random.below(grid.rows - window.row);
      }
      std::vector<double> expected;
      for (int row = window.row; row < window.row + window.rows; ++row) {
        for (int column = window.column; column < window.column + window.columns; ++column) {
          expected.push_back(whole[row * grid.columns + column]);
        }
      }
      std::vector<double> cells(expected.size());
      surface.render(grid, window, cells);
      BOOST_TEST(largest_difference(cells, expected) == 0);
    }
  }
}

BOOST_AUTO_TEST_CASE_TEMPLATE(threads_and_point_order_change_no_cell, M, Methods) {
  const Grid grid = unit_grid(60, 45, 0.1);
  for (auto points : layouts(franke_with_cliff)) {
    for (int i = 0; i < 60; ++i) {  // Repeats whose sum depends on the order of adding.
      points.push_back({points[i % 20].x, points[i % 20].y, points[i % 20].z + 0.01 / (i + 3)});
    }
    for (const double cell_size : {0.0, grid.x_step}) {
      Options options = M::kOptions;
      options.cell_size = cell_size;
      options.threads = 1;
      const std::vector<double> expected = Surface(points, options).render(grid);
      BOOST_TEST(largest_difference(Surface(shuffled(points, 4), options).render(grid), expected) ==
                 0);
      options.threads = 3;
      BOOST_TEST(largest_difference(Surface(points, options).render(grid), expected) == 0);
    }
  }
}

BOOST_AUTO_TEST_CASE_TEMPLATE(positions_get_the_values_of_cells, M, Methods) {
  const Grid grid = unit_grid(90, 60, 0.2);
  for (const auto& points : layouts(franke_with_cliff)) {
    const Surface surface(points, M::kOptions);
    const std::vector<double> cells = surface.render(grid);
    std::vector<Point> centres;
    for (int row = 0; row < grid.rows; ++row) {
      for (int column = 0; column < grid.columns; ++column) {
        centres.push_back({grid.x(column), grid.y(row), cells[centres.size()]});
      }
    }
    BOOST_TEST(largest_error(surface, shuffled(centres, 5)) < 1e-12);
  }
}

BOOST_AUTO_TEST_CASE_TEMPLATE(other_units_and_utm_offsets_give_the_same_surface, M, Methods) {
  for (const auto& points : layouts(franke_with_cliff)) {
    for (const double cell_size : {0.0, 1.0 / 37}) {
      Options options = M::kOptions;
      options.cell_size = cell_size;
      const std::vector<double> expected = render_in({}, points, options);
      for (const Units& units : {Units{500000.3, 4100000.7, 1000, 0, 1},
                                 Units{0, 0, 1e-5, 0, 3280.84}, Units{-3, 7, 0.3048, -8000, 0.1}}) {
        BOOST_TEST_CONTEXT(points.size()
                           << " points, cell " << cell_size << ", scale " << units.scale) {
          BOOST_TEST(largest_difference(render_in(units, points, options), expected) < 1e-5);
        }
      }
    }
  }
}

// The published method has no polynomial term, so it only comes close; its own tests say how close.
BOOST_AUTO_TEST_CASE(the_adaptive_method_reproduces_planes_inside_the_hull) {
  Random random(6);
  for (int trial = 0; trial < 3; ++trial) {
    const double x_slope = random.uniform(-5, 5);
    const double y_slope = random.uniform(-5, 5);
    const Field plane = [&](double x, double y) { return 100 + x_slope * x + y_slope * y; };
    for (auto points : layouts(plane)) {
      const std::vector<Point> corners = lattice_points(2, plane);
      points.insert(points.end(), corners.begin(), corners.end());
      BOOST_TEST_INFO(points.size() << " points");
      BOOST_TEST(largest_error(Surface(points), lattice_points(40, plane)) < 1e-8);
    }
  }
}

BOOST_AUTO_TEST_CASE_TEMPLATE(noise_free_points_are_honoured, M, Methods) {
  for (const auto& points : {halton_points(4000, franke), lattice_points(65, franke)}) {
    BOOST_TEST(largest_error(Surface(points, M::kOptions), points) < 1e-6);
  }
}

BOOST_AUTO_TEST_CASE_TEMPLATE(the_surface_is_continuous_on_smooth_ground, M, Methods) {
  for (const auto& points : {halton_points(1500, franke), track_points(900, 7, franke)}) {
    const Surface surface(points, M::kOptions);
    for (const double y : {0.13, 0.31, 0.58, 0.87}) {
      BOOST_TEST(largest_step(surface, y) < 1e-7);
    }
  }
}

BOOST_AUTO_TEST_CASE(with_a_cell_size_and_lines_windows_positions_order_and_units_change_nothing) {
  const Grid grid = unit_grid(64, 48, 0.1);
  for (const auto& points : layouts(franke_with_cliff)) {
    for (Options options : options_with_cells()) {
      BOOST_TEST_CONTEXT(points.size()
                         << " points, " << options.adaptive.faults.size() << " faults") {
        const std::vector<double> whole = Surface(points, options).render(grid);
        options.threads = 3;
        const Surface surface(shuffled(points, 9), options);
        std::vector<double> in_strips(whole.size());
        std::vector<Point> centres;
        for (int row = 0; row < grid.rows; ++row) {
          if (row % 8 == 0) {
            surface.render(
                grid, {0, row, grid.columns, 8},
                std::span(in_strips).subspan(centres.size(), std::size_t{8} * grid.columns));
          }
          for (int column = 0; column < grid.columns; ++column) {
            centres.push_back({grid.x(column), grid.y(row), whole[centres.size()]});
          }
        }
        BOOST_TEST(largest_difference(in_strips, whole) == 0);
        BOOST_TEST(largest_error(surface, centres) < 1e-12);
        BOOST_TEST(
            largest_difference(render_in({500000.3, 4100000.7, 1000, -80, 3.3}, points, options),
                               render_in({}, points, options)) < 2e-5);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(with_a_cell_size_planes_and_points_are_kept) {
  const Field plane = [](double x, double y) { return 100 + 3 * x - 2 * y; };
  const Options options = options_with_cells().front();
  for (auto points : layouts(plane)) {
    // Enough in one corner to be merged.
    for (const Point& point : random_points(3000, 10, plane)) {
      points.push_back({0.03 * point.x, 0.03 * point.y, plane(0.03 * point.x, 0.03 * point.y)});
    }
    const std::vector<Point> corners = lattice_points(2, plane);
    points.insert(points.end(), corners.begin(), corners.end());
    BOOST_TEST(largest_error(Surface(points, options), lattice_points(40, plane)) < 1e-8);
  }
  for (const int count : {3, 12, 25, 27, 300, 4000}) {
    const std::vector<Point> points = halton_points(count, franke);
    BOOST_TEST_INFO(count << " points");
    BOOST_TEST(largest_error(Surface(points, options), points) < 1e-5);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace nlpum::test

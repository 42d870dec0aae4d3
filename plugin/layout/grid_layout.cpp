// SPDX-License-Identifier: MIT
#include "layout/grid_layout.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>

#include "support/gdal.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

constexpr int kDefaultCells = 256;

struct Axis {
  Edges edges;
  int cells = 0;
  double step = 0;
};

int checked_count(double cells, const std::string& name) {
  if (cells >= 1 && cells <= std::numeric_limits<int>::max()) return static_cast<int>(cells);
  throw std::invalid_argument("-tr gives " + to_text(cells) + " cells along " + name +
                              "; give a cell size in the units of the coordinates");
}

/// Cells of exactly the given size, with edges on its multiples.
Axis snapped_axis(Edges extent, double size, const std::string& name) {
  // 0.3 / 0.1 falls a rounding error short of 3, which must not cost a whole cell.
  constexpr double kSlack = 1e-8;
  const double first = std::floor(extent.from / size + kSlack);
  const int cells =
      checked_count(std::max(std::ceil(extent.to / size - kSlack) - first, 1.0), name);
  return {{first * size, (first + cells) * size}, cells, size};
}

Axis lay_out_axis(const AxisOptions& options, bool aligned, const adaptive::Range& points,
                  const std::string& name) {
  const Edges edges = options.edges.value_or(Edges{points.low, points.high});
  const double size = options.cell_size;
  if (size > 0 && (aligned || !options.edges)) {
    if (edges.from <= edges.to) return snapped_axis(edges, size, name);
    const Axis axis = snapped_axis({edges.to, edges.from}, size, name);
    return {{axis.edges.to, axis.edges.from}, axis.cells, -size};
  }

  const double span = edges.to - edges.from;
  if (span == 0) {
    throw std::invalid_argument("every point has " + name + " = " + to_text(edges.from) +
                                ", so the raster would have no area; give -t" + name + "e or -tr");
  }
  int cells = options.cells > 0 ? options.cells : kDefaultCells;
  if (size > 0) cells = checked_count(std::floor(std::abs(span) / size + 0.5), name);
  const double step = span / cells;
  if (!std::isnormal(step)) {
    throw std::invalid_argument("the cell size along " + name + " is out of range; check -t" +
                                name + "e and the coordinates");
  }
  if (size > 0 && std::abs(std::abs(step) - size) > 1e-8 * size) {
    warn("-tr " + to_text(size) + " does not divide -t" + name + "e, so the cell size along " +
         name + " is " + to_text(std::abs(step)) + "; -tap keeps it exact");
  }
  return {edges, cells, step};
}

bool overlap(Edges a, Edges b) { return a.from <= b.to && b.from <= a.to; }

Edges edges_of(double origin, double length) {
  return {origin + std::min(length, 0.0), origin + std::max(length, 0.0)};
}

}  // namespace

Grid lay_out_grid(const GridOptions& options, const adaptive::Box& points) {
  const Axis x = lay_out_axis(options.x, options.aligned, points.x, "x");
  const Axis y = lay_out_axis(options.y, options.aligned, points.y, "y");
  return {.x_origin = x.edges.from,
          .y_origin = std::max(y.edges.from, y.edges.to),
          .x_step = x.step,
          .y_step = -std::abs(y.step),
          .columns = x.cells,
          .rows = y.cells};
}

void warn_if_missed(const Grid& grid, const adaptive::Box& points) {
  const Edges columns = edges_of(grid.x_origin, grid.columns * grid.x_step);
  const Edges rows = edges_of(grid.y_origin, grid.rows * grid.y_step);
  const Edges x{points.x.low, points.x.high};
  const Edges y{points.y.low, points.y.high};
  if (overlap(columns, x) && overlap(rows, y)) return;
  warn("the extent misses the points, which have x from " + to_text(x.from) + " to " +
       to_text(x.to) + " and y from " + to_text(y.from) + " to " + to_text(y.to) +
       (overlap(columns, y) && overlap(rows, x)
            ? "; x and y look swapped, so check -txe, -tye and -columns"
            : "; check for swapped axes, or an extent in another CRS, which needs -t_srs"));
}

void check_raster_size(int columns, int rows, bool is_tiled) {
  constexpr int kMostPerSide = 10'000'000;
  constexpr double kMostCells = 1e11;  // The globe at 3 seconds of arc just fits.
  if (std::max(columns, rows) > kMostPerSide ||
      (!is_tiled && static_cast<double>(columns) * rows > kMostCells)) {
    throw std::invalid_argument("a raster of " + std::to_string(columns) + " x " +
                                std::to_string(rows) +
                                " cells is past the limit of 10^11 in all and 10^7 a side; lower "
                                "-outsize, or give -tr in the units of the coordinates");
  }
}

}  // namespace nlpum::plugin

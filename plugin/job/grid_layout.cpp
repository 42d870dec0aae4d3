// SPDX-License-Identifier: MIT
#include "job/grid_layout.hpp"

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

Edges extent_of(std::span<const Point> points, double Point::*coordinate) {
  Edges edges{points[0].*coordinate, points[0].*coordinate};
  for (const Point& point : points) {
    edges.from = std::min(edges.from, point.*coordinate);
    edges.to = std::max(edges.to, point.*coordinate);
  }
  return edges;
}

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

Axis lay_out_axis(const AxisOptions& options, bool aligned, std::span<const Point> points,
                  double Point::*coordinate, const std::string& name) {
  const Edges edges = options.edges ? *options.edges : extent_of(points, coordinate);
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

}  // namespace

Grid lay_out_grid(const GridOptions& options, std::span<const Point> points) {
  const Axis x = lay_out_axis(options.x, options.aligned, points, &Point::x, "x");
  const Axis y = lay_out_axis(options.y, options.aligned, points, &Point::y, "y");
  return {.x_origin = x.edges.from,
          .y_origin = std::max(y.edges.from, y.edges.to),
          .x_step = x.step,
          .y_step = -std::abs(y.step),
          .columns = x.cells,
          .rows = y.cells};
}

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#include "delivery/square_tiles.hpp"

#include <cpl_string.h>

#include <cmath>
#include <stdexcept>

#include "layout/grid_layout.hpp"
#include "read/las/las_file.hpp"
#include "read/tiles/tile_names.hpp"
#include "read/tiles/tile_set.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

constexpr double kMostTiles = 1e6;

bool is_multiple(double length, double step) {
  constexpr double kRounding = 1e-5;
  return std::abs(length / step - std::round(length / step)) < kRounding;
}

int cells_in_tile(double size, double step) {
  const double cells = std::max(std::round(size / step), 1.0);
  if (size < step / 2 || !is_multiple(size, step)) {
    throw std::invalid_argument("-tiles " + to_text(size) + " is no multiple of the cell size, " +
                                to_text(step) + "; change -tr, or give -tiles " +
                                CPLSPrintf("%.10g", cells * step));
  }
  constexpr double kMostCells = 100'000;
  if (cells > kMostCells) {
    throw std::invalid_argument("-tiles " + to_text(size) + " gives tiles of " + to_text(cells) +
                                " cells a side, and the limit is 100000; give the size in the "
                                "units of the coordinates");
  }
  return static_cast<int>(cells);
}

void check_lattice(double size, const Grid& grid) {
  cells_in_tile(size, std::abs(grid.x_step));
  cells_in_tile(size, std::abs(grid.y_step));
  if (is_multiple(grid.x_origin, grid.x_step) && is_multiple(grid.y_origin, grid.y_step)) return;
  throw std::invalid_argument(
      "-tiles: the raster's edges are no multiples of its cell size, so tiles would cut cells; "
      "give -tr with -tap");
}

void check_tile_count(double count, double size) {
  if (count <= kMostTiles) return;
  throw std::invalid_argument("-tiles " + to_text(size) +
                              " would make over a million tiles; give a larger size, in the units "
                              "of the coordinates");
}

/// What the headers of the lidar files promise, or 0 if flags may move the points or leave some
/// out.
double tiles_by_headers(const Request& request) {
  const ReadOptions& read = request.read;
  const GridOptions& grid = request.grid;
  if (read.spat || read.clip.rectangle || grid.x.edges || grid.y.edges ||
      !(read.clip.source + read.target_crs + grid.like).empty())
    return 0;
  const auto tiles_in = [size = request.tiles.size](const adaptive::Box& box) {
    return box.x.length() / size * box.y.length() / size;
  };
  adaptive::Box whole;
  double sum = 0;
  for (const std::string& source : request.sources()) {
    for (const SourceTile& tile : tiles_of(source, read)) {
      if (!has_lidar_extension(tile.path) || !is_local_file(tile.path)) continue;
      try {
        const LasHeader header = LasFile(tile.path).header();
        const adaptive::Box box{{header.low[0], header.high[0]}, {header.low[1], header.high[1]}};
        whole.add(box);
        sum += std::min(tiles_in(box), static_cast<double>(header.point_count));
      } catch (const std::runtime_error&) {
        return 0;  // The reader says what is wrong with it.
      }
    }
  }
  return sum > 0 ? std::min(sum, tiles_in(whole)) : 0;
}

}  // namespace

void check_tile_size(const Request& request) {
  const double size = request.tiles.size;
  const GridOptions& grid = request.grid;
  for (const double step : {grid.x.cell_size, grid.y.cell_size}) {
    if (step > 0) cells_in_tile(size, step);
  }
  if (grid.x.edges && grid.y.edges && grid.edges_crs.empty() && !grid.auto_cell_size) {
    std::vector<std::string> warned_again_later;
    const WarningCatcher catcher(warned_again_later);
    const Grid given = lay_out_grid(grid, {});
    check_lattice(size, given);
    check_tile_count(
        std::abs(given.columns * given.x_step / size * given.rows * given.y_step / size), size);
  }
  check_tile_count(tiles_by_headers(request), size);
}

std::vector<Tile> square_tiles(double size, const Grid& grid, const CoveredArea& area) {
  check_lattice(size, grid);
  const std::int64_t across = cells_in_tile(size, grid.x_step);
  const std::int64_t down = cells_in_tile(size, -grid.y_step);
  // Cells and tiles are counted from the origin of the coordinates, to the east and the north.
  const std::int64_t west = std::llround(grid.x_origin / grid.x_step);
  const std::int64_t north = std::llround(grid.y_origin / -grid.y_step);
  const auto tile_of = [](std::int64_t cell, std::int64_t cells) {
    return (cell >= 0 ? cell : cell - cells + 1) / cells;
  };
  const auto edge = [size](std::int64_t tile) { return static_cast<double>(tile) * size; };
  const auto last = static_cast<double>(tile_of(west + grid.columns - 1, across));
  std::vector<Tile> tiles;
  for (auto j = tile_of(north - 1, down); j >= tile_of(north - grid.rows, down); --j) {
    auto i = tile_of(west, across);
    for (const Edges& span : area.spans({edge(j), edge(j + 1)})) {
      i = std::max(i, static_cast<std::int64_t>(std::min(std::floor(span.from / size), last + 1)));
      const auto end = static_cast<std::int64_t>(std::min(std::floor(span.to / size), last)) + 1;
      check_tile_count(static_cast<double>(std::ssize(tiles) + end - i), size);
      for (; i < end; ++i) {
        tiles.push_back(
            {corner_name({edge(i), edge(j)}),
             {static_cast<int>(i * across - west), static_cast<int>(north - (j + 1) * down),
              static_cast<int>(across), static_cast<int>(down)},
             {edge(i), edge(j + 1)}});
      }
    }
  }
  return tiles;
}

std::string corner_name(const Point& corner) {
  return CPLSPrintf("%.13g_%.13g", corner.x, corner.y);
}

}  // namespace nlpum::plugin

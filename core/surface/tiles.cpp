// SPDX-License-Identifier: MIT
#include "surface/tiles.hpp"

#include <algorithm>
#include <vector>

#include "base/parallel.hpp"
#include "nlpum/surface.hpp"

namespace nlpum {
namespace {

// Patches on a border are fitted by each tile they touch, which outweighs any gain below this.
constexpr int kSmallestSide = 16;

std::size_t tiles_along(int cells, int side) {
  return (static_cast<std::size_t>(cells) + side - 1) / side;
}

std::size_t offset(const Window& window, int column, int row) {
  return static_cast<std::size_t>(row - window.row) * window.columns + (column - window.column);
}

}  // namespace

Tiling::Tiling(const Window& window, int side)
    : window_(window),
      side_(side),
      across_(tiles_along(window.columns, side)),
      down_(tiles_along(window.rows, side)) {}

Window Tiling::operator[](std::size_t index) const {
  const int column = static_cast<int>(index % across_) * side_;
  const int row = static_cast<int>(index / across_) * side_;
  return {window_.column + column, window_.row + row, std::min(side_, window_.columns - column),
          std::min(side_, window_.rows - row)};
}

bool Tiling::occupies(int threads) const {
  // Tiles differ in cost, so each thread needs several for all to finish together.
  return threads == 1 || size() >= 4 * static_cast<std::size_t>(threads);
}

void render_tile(const Interpolator& interpolator, const Grid& grid, const Window& tile,
                 std::span<double> cells) {
  // Interpolators want ascending axes; a descending one is reversed on the way in and out.
  const bool flip_x = grid.x_step < 0;
  const bool flip_y = grid.y_step < 0;
  std::vector<double> x(tile.columns);
  std::vector<double> y(tile.rows);
  for (int i = 0; i < tile.columns; ++i) {
    x[i] = grid.x(tile.column + (flip_x ? tile.columns - 1 - i : i));
  }
  for (int i = 0; i < tile.rows; ++i) {
    y[i] = grid.y(tile.row + (flip_y ? tile.rows - 1 - i : i));
  }
  interpolator.fill(x, y, cells);

  const auto row = [&](std::size_t i) { return cells.subspan(i * x.size(), x.size()); };
  for (std::size_t i = 0; flip_x && i < y.size(); ++i) {
    const auto line = row(i);
    std::reverse(line.begin(), line.end());
  }
  for (std::size_t i = 0; flip_y && i < y.size() / 2; ++i) {
    const auto line = row(i);
    std::swap_ranges(line.begin(), line.end(), row(y.size() - 1 - i).begin());
  }
}

void render_window(const Interpolator& interpolator, const Grid& grid, const Window& window,
                   std::span<double> cells, int threads) {
  int side = Surface::kTileSide;
  while (side > kSmallestSide && !Tiling(window, side).occupies(threads)) {
    side /= 2;
  }
  const Tiling tiles(window, side);
  parallel_for(tiles.size(), threads, [&](std::size_t index) {
    const Window tile = tiles[index];
    std::vector<double> values(cell_count(tile));
    render_tile(interpolator, grid, tile, values);
    copy_cells(tile, tile, values, window, cells);
  });
}

void copy_cells(const Window& part, const Window& from, std::span<const double> source,
                const Window& to, std::span<double> target) {
  for (int row = part.row; row < part.row + part.rows; ++row) {
    std::copy_n(&source[offset(from, part.column, row)], part.columns,
                &target[offset(to, part.column, row)]);
  }
}

}  // namespace nlpum

// SPDX-License-Identifier: MIT
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "base/extent.hpp"
#include "nlpum/geometry.hpp"

namespace nlpum::plugin {

/// One of the pieces that -tiles cuts the raster into. Each surface gets a file for it.
struct Tile {
  std::string name;
  Window window;              ///< In the raster's cells. It may reach beyond them.
  Point corner;               ///< The north-western one.
  std::vector<Line> rings{};  ///< If there are any, the cells outside them are blank.
};

/// A tile that is not on a lattice, whose corner could be named more exactly.
inline Tile tile_at(const Grid& grid, const Window& window, std::string name) {
  return {std::move(name),
          window,
          {grid.x_origin + window.column * grid.x_step, grid.y_origin + window.row * grid.y_step}};
}

inline Grid grid_of(const Tile& tile, const Grid& whole) {
  return {tile.corner.x, tile.corner.y,       whole.x_step,
          whole.y_step,  tile.window.columns, tile.window.rows};
}

inline adaptive::Box box_of(const Tile& tile, const Grid& whole) {
  return {{tile.corner.x, tile.corner.x + tile.window.columns * whole.x_step},
          {tile.corner.y + tile.window.rows * whole.y_step, tile.corner.y}};
}

inline Window part_within(const Window& window, const Grid& grid) {
  const int column = std::max(window.column, 0);
  const int row = std::max(window.row, 0);
  return {column, row, std::min(window.column + window.columns, grid.columns) - column,
          std::min(window.row + window.rows, grid.rows) - row};
}

inline bool has_cells(const Window& window) { return window.columns > 0 && window.rows > 0; }

/// Names the files in the folder of -tiles.
struct TileNames {
  std::string folder;  ///< It ends in a separator.
  std::vector<std::string> surfaces;
  std::string extension;

  [[nodiscard]] std::string file(std::size_t surface, const Tile& tile) const {
    return surfaces[surface] + '_' + tile.name + '.' + extension;
  }
  [[nodiscard]] std::string path(std::size_t surface, const Tile& tile) const {
    return folder + file(surface, tile);
  }
  [[nodiscard]] std::string mosaic(std::size_t surface) const {
    return folder + surfaces[surface] + ".vrt";
  }
  [[nodiscard]] std::string index(std::size_t surface) const {
    return folder + surfaces[surface] + "_index.gpkg";
  }
  [[nodiscard]] std::string record(std::size_t surface) const {
    return folder + '.' + surfaces[surface] + "_resume.json";
  }
};

}  // namespace nlpum::plugin

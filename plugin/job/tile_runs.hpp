// SPDX-License-Identifier: MIT
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "nlpum/surface.hpp"

namespace nlpum::plugin {

/// Cuts a grid into runs of the tiles of Surface::stream(), in reading order.
class TileRuns {
 public:
  static constexpr int kLongest = 16;

  TileRuns(const Grid& grid, int tiles)
      : grid_(grid), width_(tiles * Surface::kTileSide), across_((grid.columns - 1) / width_ + 1) {}

  [[nodiscard]] std::size_t size() const {
    return across_ * ((grid_.rows - 1) / Surface::kTileSide + 1);
  }

  Window operator[](std::size_t i) const {
    const int column = static_cast<int>(i % across_) * width_;
    const int row = static_cast<int>(i / across_) * Surface::kTileSide;
    return {column, row, std::min(width_, grid_.columns - column),
            std::min(Surface::kTileSide, grid_.rows - row)};
  }

 private:
  Grid grid_;
  int width_;
  std::size_t across_;
};

/// Gives a run's cells to the sink, tile by tile. Returns false if that cancels.
inline bool hand_out_tiles(const Window& run, std::span<const double> cells, const TileSink& sink) {
  std::vector<double> tile;
  for (int first = 0; first < run.columns; first += Surface::kTileSide) {
    const int columns = std::min(Surface::kTileSide, run.columns - first);
    tile.clear();
    for (int row = 0; row < run.rows; ++row) {
      const double* start = &cells[row * run.columns + first];
      tile.insert(tile.end(), start, start + columns);
    }
    if (!sink({run.column + first, run.row, columns, run.rows}, tile)) return false;
  }
  return true;
}

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <span>
#include <utility>

#include "job/checkpoint_figures.hpp"

namespace nlpum::plugin {

/// The place, in the list of -surface, of the one that shots are compared with: the ground, or else
/// the first.
std::size_t checked_surface(const Request& request);

/// The place of the values among the bands of one surface.
std::size_t checked_kind(const Request& request);

/// Compares the raster with the shots of -checkpoints. Without that flag it does nothing, and gives
/// no figures.
class Checkpoints {
 public:
  /// Reads the shots, and throws if their file is bad. The request must outlive it.
  explicit Checkpoints(const Request& request);

  /// Call it once, before the rest. Throws if no shot lies within the raster.
  void place(const Layout& layout);

  /// Compares the mosaic of checked_surface(), and reads only the cells round the shots.
  [[nodiscard]] std::optional<CheckpointFigures> compare_mosaic(const std::string& path) const;

  /// Keeps the cells round the shots, as they will be stored, of a raster that holds all bands.
  void look_at(int band, const Window& tile, std::span<const double> cells,
               const WriteOptions& format);

  /// Compares the finished file, so that what its format loses counts. The cells of look_at() stand
  /// in if the path is empty, or if GDAL does not read the same grid from it.
  [[nodiscard]] std::optional<CheckpointFigures> compare_written(const std::string& path) const;

 private:
  /// Takes a column and a row of the grid, and gives NaN for a blank cell.
  using CellReader = std::function<double(int column, int row)>;

  [[nodiscard]] CheckpointFigures compare_cells(const Grid& grid, const CellReader& read) const;

  const Request& request_;
  int band_;  ///< From 0, among all bands.
  std::optional<ShotFile> file_;
  Grid grid_;
  std::map<std::pair<int, int>, double> seen_;  ///< By row, and then by column.
};

}  // namespace nlpum::plugin

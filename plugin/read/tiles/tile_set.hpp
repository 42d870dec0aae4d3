// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "options/request.hpp"

namespace nlpum::plugin {

/// One file of a source.
struct SourceTile {
  std::string path;
  std::string place{};             ///< The folder, or where a list or an index names it.
  std::optional<Rectangle> box{};  ///< Its bounds and their CRS, if a virtual point cloud says.
  std::string crs_wkt{};

  /// What is wrong, if it was listed and is not a regular file. Otherwise it is empty.
  [[nodiscard]] std::string fault() const;
};

/// The files of a folder of lidar tiles, a list of files, a virtual point cloud or a tile index.
/// Any other source is its own single tile. No tile is opened.
std::vector<SourceTile> tiles_of(const std::string& source, const ReadOptions& options);

}  // namespace nlpum::plugin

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
  std::string place{};             ///< Where a list or a virtual point cloud names it.
  std::optional<Rectangle> box{};  ///< Its bounds and their CRS, if a virtual point cloud says.
  std::string crs_wkt{};

  /// Throws if it was named in a file, and is not a regular file itself.
  void check() const;
};

/// The files of a folder of lidar tiles, a list of files, or a virtual point cloud (.vpc). Any
/// other source is its own single tile. No tile is opened.
std::vector<SourceTile> tiles_of(const std::string& source, const ReadOptions& options);

}  // namespace nlpum::plugin

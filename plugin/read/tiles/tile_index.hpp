// SPDX-License-Identifier: MIT
#pragma once

#include "read/tiles/tile_set.hpp"

namespace nlpum::plugin {

/// The tiles of a virtual point cloud: a .vpc file, or a .vpz file, which is one in a zip archive.
std::vector<SourceTile> tiles_in_vpc(const std::string& path);

/// The tiles of a layer of outlines that has their names in a field, as `pdal tindex` writes it.
/// Empty for any other file.
std::vector<SourceTile> tiles_in_index(const std::string& path);

}  // namespace nlpum::plugin

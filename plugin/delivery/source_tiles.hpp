// SPDX-License-Identifier: MIT
// The tiles of -tiles sources.
#pragma once

#include <span>

#include "delivery/tile.hpp"
#include "filter/cloud_loader.hpp"

namespace nlpum::plugin {

/// Throws if two source files would give their tiles one name.
void check_source_names(const Request& request);

/// A tile for each source that meets the grid. The points of a source seldom reach its edges, so
/// neighbours grow until they meet, at the roundest coordinate between them.
std::vector<Tile> source_tiles(std::span<const SourceExtent> sources, const Grid& grid);

/// A file's name without its folder and extensions, and with no character that a system refuses.
std::string tile_name_from(const std::string& path);

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
// The tiles of -tiles SIZE.
#pragma once

#include "delivery/covered_area.hpp"
#include "delivery/tile.hpp"

namespace nlpum::plugin {

/// Refuses a size that the flags or the headers of lidar files already show to be wrong.
void check_tile_size(const Request& request);

/// The tiles that meet the area, in reading order. Throws if they would cut cells, or be too many.
std::vector<Tile> square_tiles(double size, const Grid& grid, const CoveredArea& area);

/// The coordinates of a south-western corner, as part of a file's name.
std::string corner_name(const Point& corner);

}  // namespace nlpum::plugin

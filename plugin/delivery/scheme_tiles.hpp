// SPDX-License-Identifier: MIT
// The tiles of -tiles FILE.
#pragma once

#include "delivery/covered_area.hpp"

namespace nlpum::plugin {

/// Throws unless the file opens and holds polygons.
void check_scheme(const std::string& path);

/// A tile for each polygon that meets both the grid and the area.
std::vector<Tile> scheme_tiles(const std::string& path, const Layout& layout,
                               const CoveredArea& area);

}  // namespace nlpum::plugin

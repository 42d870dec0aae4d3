// SPDX-License-Identifier: MIT
#pragma once

#include <string>

#include "options/request.hpp"

namespace nlpum::plugin {

/// Moves the edges from the CRS of -te_srs into the raster's. They stay if either has no CRS.
GridOptions with_edges_in(const std::string& crs_wkt, GridOptions options);

}  // namespace nlpum::plugin

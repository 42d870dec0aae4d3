// SPDX-License-Identifier: MIT
#pragma once

#include <span>

#include "nlpum/geometry.hpp"
#include "options/request.hpp"

namespace nlpum::plugin {

/// The raster that gdal_grid would make for these flags. The points, of which there must be at
/// least one, supply the edges that are not given.
Grid lay_out_grid(const GridOptions& options, std::span<const Point> points);

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#pragma once

#include "base/extent.hpp"
#include "nlpum/geometry.hpp"
#include "options/request.hpp"

namespace nlpum::plugin {

/// The raster that gdal_grid would make for these flags. The points' box supplies the edges that
/// are not given.
Grid lay_out_grid(const GridOptions& options, const adaptive::Box& points);

/// Warns if the raster lies wholly outside the points' box.
void warn_if_missed(const Grid& grid, const adaptive::Box& points);

/// Throws if the raster is so large that it must be a mistake. The driver skips this check, since
/// it computes only the blocks that are read. Tiles may leave most cells out, so only the sides
/// count.
void check_raster_size(int columns, int rows, bool is_tiled = false);

}  // namespace nlpum::plugin

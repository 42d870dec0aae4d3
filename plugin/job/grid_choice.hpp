// SPDX-License-Identifier: MIT
#pragma once

#include <vector>

#include "read/source.hpp"

namespace nlpum::plugin {

/// The grid of -like. The clouds move into its CRS, or take it on if they have none.
Grid copy_grid(const Request& request, std::vector<PointCloud>& clouds, int threads);

/// The options with the cell size of -tr auto filled in, if that was asked for, and noted.
GridOptions with_cell_size(GridOptions options, PointCloud& cloud);

}  // namespace nlpum::plugin

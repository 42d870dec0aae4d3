// SPDX-License-Identifier: MIT
#pragma once

#include <vector>

#include "filter/cloud_loader.hpp"

namespace nlpum::plugin {

/// The grid of -like. The points move into its CRS, or take it on if they have none.
Grid copy_grid(const Request& request, std::vector<LayerPoints>& bands);

/// The options with the cell size of -tr auto filled in, if that was asked for, and noted.
GridOptions with_cell_size(GridOptions options, LayerPoints& band);

}  // namespace nlpum::plugin

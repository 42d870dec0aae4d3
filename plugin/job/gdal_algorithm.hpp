// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <vector>

#include "nlpum/surface.hpp"

namespace nlpum::plugin {

/// As Surface::stream, but by one of GDAL's own algorithms, given as gdal_grid's -a takes it.
bool stream_gdal_algorithm(const std::string& algorithm, std::vector<Point> points,
                           const Grid& grid, const TileSink& sink);

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <vector>

#include "nlpum/geometry.hpp"
#include "options/request.hpp"
#include "support/gdal.hpp"

// The one path from a request to cells. These functions print nothing: they warn through GDAL, and
// throw std::exception with a message for the user.
namespace nlpum::plugin {

/// Everything that a surface and its raster are made from.
struct Scene {
  std::vector<Point> points;
  Options options;
  Grid grid;
  std::string crs_wkt;
};

struct Summary {
  std::size_t points = 0;
  Grid grid;
};

/// Reads the source and settles the raster's geometry. Writes nothing.
Scene load_scene(const Request& request, const Progress& progress = {});

/// Grids the source into the destination, which changes only if all goes well.
Summary grid_to_file(const Request& request, const Progress& progress = {});

}  // namespace nlpum::plugin

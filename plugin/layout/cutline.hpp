// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <vector>

#include "nlpum/geometry.hpp"

namespace nlpum::plugin {

/// The polygons of every layer of the file, moved into the raster's CRS if both have one, as the
/// rings that an Outline takes.
std::vector<Line> read_cutline(const std::string& path, const std::string& crs_wkt,
                               bool geographic);

}  // namespace nlpum::plugin

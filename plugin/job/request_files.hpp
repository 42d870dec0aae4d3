// SPDX-License-Identifier: MIT
// The files that a request reads and writes. A new flag that names a file is listed here, so that
// no output can replace it.
#pragma once

#include <string>
#include <vector>

#include "options/request.hpp"

namespace nlpum::plugin {

/// The sources, and the files of lines and polygons. The raster of -like is left out, as DEST may
/// replace it.
std::vector<std::string> input_paths(const Request& request);

/// Every file that is written beside the raster, a shapefile's parts included.
std::vector<std::string> side_paths(const Request& request);

/// Throws unless the file that `flag` writes beside the raster is a regular one, which the run
/// uses for nothing else.
void check_side_file(const Request& request, const std::string& flag, const std::string& path);

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#pragma once

#include <gdal.h>

#include <string>

#include "options/request.hpp"

namespace nlpum::plugin {

/// The driver that `format` names, or else the one for the path's extension. Throws unless it can
/// write a raster piece by piece.
GDALDriverH find_driver(const std::string& format, const std::string& path);

/// Throws if no cell of the chosen type could hold the nodata value.
void check_nodata(const WriteOptions& options);

}  // namespace nlpum::plugin

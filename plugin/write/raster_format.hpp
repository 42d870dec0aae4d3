// SPDX-License-Identifier: MIT
#pragma once

#include <gdal.h>

#include <string>

#include "options/request.hpp"

namespace nlpum::plugin {

/// The driver that `format` names, or else the one for the path's extension. Throws unless it can
/// write a raster.
GDALDriverH find_driver(const std::string& format, const std::string& path);

bool is_named(GDALDriverH driver, const char* name);

/// Without its dot.
std::string usual_extension(GDALDriverH driver);

/// False for a driver that can only copy a finished raster.
bool writes_tiles(GDALDriverH driver);

/// What to add to a failure's message if the driver does not list this cell type; else empty.
std::string type_advice(GDALDriverH driver, GDALDataType type);

/// Whether the raster joins those that its file already holds.
bool is_added_to(const WriteOptions& options);

}  // namespace nlpum::plugin

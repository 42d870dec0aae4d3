// SPDX-License-Identifier: MIT
#pragma once

#include <gdal.h>
#include <ogr_api.h>

#include <string>

namespace nlpum::plugin {

/// A layer whose x is east whatever its CRS says. `crs_wkt` may be empty. Null if it fails.
OGRLayerH create_layer(GDALDatasetH dataset, const char* name, OGRwkbGeometryType type,
                       const std::string& crs_wkt, const char* option = nullptr);

/// Returns the field's index, since a format may have fields of its own, or -1 if it fails.
int add_field(OGRLayerH layer, const char* name, OGRFieldType type);

}  // namespace nlpum::plugin

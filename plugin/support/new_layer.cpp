// SPDX-License-Identifier: MIT
#include "support/new_layer.hpp"

#include <cpl_string.h>
#include <ogr_srs_api.h>

#include <memory>

namespace nlpum::plugin {

OGRLayerH create_layer(GDALDatasetH dataset, const char* name, OGRwkbGeometryType type,
                       const std::string& crs_wkt, const char* option) {
  const std::unique_ptr<void, decltype(&OSRRelease)> crs(
      crs_wkt.empty() ? nullptr : OSRNewSpatialReference(crs_wkt.c_str()), OSRRelease);
  if (crs) OSRSetAxisMappingStrategy(crs.get(), OAMS_TRADITIONAL_GIS_ORDER);
  CPLStringList options;
  if (option != nullptr) options.AddString(option);
  return GDALDatasetCreateLayer(dataset, name, crs.get(), type, options.List());
}

int add_field(OGRLayerH layer, const char* name, OGRFieldType type) {
  const std::unique_ptr<void, decltype(&OGR_Fld_Destroy)> field(OGR_Fld_Create(name, type),
                                                                OGR_Fld_Destroy);
  if (OGR_L_CreateField(layer, field.get(), TRUE) != OGRERR_NONE) return -1;
  return OGR_FD_GetFieldIndex(OGR_L_GetLayerDefn(layer), name);
}

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#include "support/vector_layer.hpp"

#include <cpl_string.h>
#include <ogr_srs_api.h>

#include <memory>
#include <stdexcept>

#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

OGRLayerH choose_layer(GDALDatasetH dataset, const std::string& path, const Selection& selection) {
  const std::string& wanted = selection.layer;
  const int count = GDALDatasetGetLayerCount(dataset);
  if (wanted.empty() && count == 1) return GDALDatasetGetLayer(dataset, 0);
  if (!wanted.empty()) {
    if (OGRLayerH layer = GDALDatasetGetLayerByName(dataset, wanted.c_str())) return layer;
  }
  if (count == 0) throw std::runtime_error(path + " holds no vector layer");
  std::vector<std::string> names(count);
  for (int i = 0; i < count; ++i) names[i] = OGR_L_GetName(GDALDatasetGetLayer(dataset, i));
  const std::string fault = wanted.empty() ? "several layers" : "no layer " + in_quotes(wanted);
  throw std::runtime_error(path + " has " + fault + "; give " + selection.layer_flag +
                           " with one of: " + join(names));
}

}  // namespace

Dataset open_vector(const std::string& path, const std::vector<std::string>& open_options) {
  register_all_drivers();
  CPLStringList list;
  // The GML driver would leave a schema beside the source. The @ spares other drivers a warning.
  if (extension_of(path) == "gml" || extension_of(path) == "xml") list.AddString("@WRITE_GFS=NO");
  for (const std::string& option : open_options) list.AddString(option.c_str());
  const ErrorTrap trap;
  Dataset dataset(GDALOpenEx(path.c_str(), GDAL_OF_VECTOR, nullptr, list.List(), nullptr));
  if (!dataset) trap.check("cannot open " + path);
  return dataset;
}

Feature next_feature(OGRLayerH layer, bool swap_axes) {
  Feature feature(OGR_L_GetNextFeature(layer), OGR_F_Destroy);
  OGRGeometryH geometry = feature && swap_axes ? OGR_F_GetGeometryRef(feature.get()) : nullptr;
  if (geometry != nullptr) OGR_G_SwapXY(geometry);
  return feature;
}

VectorLayer::VectorLayer(GDALDatasetH dataset, const std::string& path, const Selection& selection)
    : dataset_(dataset),
      is_result_(!selection.sql.empty()),
      is_filtered_(!selection.where.empty()) {
  const ErrorTrap trap;
  try {
    if (is_result_) {
      layer_ = GDALDatasetExecuteSQL(dataset, selection.sql.c_str(), nullptr, nullptr);
      trap.check(selection.sql_flag + " gives no features of " + path, layer_ != nullptr);
    } else {
      layer_ = choose_layer(dataset, path, selection);
    }
    OGR_L_GetLayerDefn(layer_);  // A VRT opens its own source only now.
    trap.check("cannot read " + path);
    if (is_filtered_) {
      trap.check(selection.where_flag + " does not suit " + path,
                 OGR_L_SetAttributeFilter(layer_, selection.where.c_str()) == OGRERR_NONE);
    }
    OGR_L_ResetReading(layer_);
    swap_axes_ = has_swapped_axes(OGR_L_GetSpatialRef(layer_));
  } catch (...) {
    release();
    throw;
  }
}

void VectorLayer::release() {
  if (layer_ == nullptr) return;
  if (is_result_) {
    GDALDatasetReleaseResultSet(dataset_, layer_);
  } else if (is_filtered_) {
    OGR_L_SetAttributeFilter(layer_, nullptr);
  }
}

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

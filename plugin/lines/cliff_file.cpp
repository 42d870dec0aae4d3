// SPDX-License-Identifier: MIT
#include "lines/cliff_file.hpp"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <cpl_vsi.h>
#include <ogr_api.h>
#include <ogr_srs_api.h>

#include <array>
#include <memory>
#include <stdexcept>

#include "read/layer.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

struct Format {
  const char* extension;
  const char* driver;
  const char* layer_option = nullptr;
  bool has_fields = true;
};

// Listed, since many of GDAL's drivers claim an extension and then drop the lines or their fields.
constexpr std::array kFormats{Format{"gpkg", "GPKG"},       Format{"shp", "ESRI Shapefile"},
                              Format{"geojson", "GeoJSON"}, Format{"json", "GeoJSON"},
                              Format{"fgb", "FlatGeobuf"},  Format{"gml", "GML"},
                              Format{"sqlite", "SQLite"},   Format{"csv", "CSV", "GEOMETRY=AS_WKT"},
                              Format{"kml", "KML"},         Format{"dxf", "DXF", nullptr, false}};

const Format& format_of(const std::string& path) {
  std::vector<std::string> known;
  for (const Format& format : kFormats) {
    if (extension_of(path) == format.extension) return format;
    known.push_back(std::string(".") + format.extension);
  }
  throw std::invalid_argument("-cliff_lines: cannot tell a format for lines from " + path +
                              "; end it in one of " + join(known));
}

/// The whole file is replaced, so a survey or a project's GeoPackage would be lost.
bool holds_other_data(const std::string& path) {
  const ErrorTrap ignored;
  const Dataset old(GDALOpenEx(path.c_str(), GDAL_OF_VECTOR, nullptr, nullptr, nullptr));
  const int layers = old ? GDALDatasetGetLayerCount(old.get()) : 0;
  if (layers != 1) return layers > 1;
  const Feature first(OGR_L_GetNextFeature(GDALDatasetGetLayer(old.get(), 0)), OGR_F_Destroy);
  if (!first) return false;
  OGRGeometryH shape = OGR_F_GetGeometryRef(first.get());
  return shape == nullptr || OGR_G_GetDimension(shape) != 1;
}

GDALDriverH checked_driver(const std::string& path) {
  const Format& format = format_of(path);
  check_destination(path);
  register_all_drivers();
  GDALDriverH driver = GDALGetDriverByName(format.driver);
  if (driver == nullptr) {
    throw std::invalid_argument("cannot write " + path + ": this GDAL has no driver " +
                                format.driver + "; choose another extension");
  }
  if (holds_other_data(path)) {
    throw std::invalid_argument("-cliff_lines would replace " + path +
                                ", which holds more than lines; give another name, or delete it");
  }
  return driver;
}

bool add_fields(OGRLayerH layer) {
  bool added = true;
  for (const char* name : {"height", "length", "confidence"}) {
    OGRFieldDefnH field = OGR_Fld_Create(name, OFTReal);
    added = added && OGR_L_CreateField(layer, field, TRUE) == OGRERR_NONE;
    OGR_Fld_Destroy(field);
  }
  return added;
}

bool add_cliff(OGRLayerH layer, const CliffLine& cliff, bool has_fields) {
  const Feature feature(OGR_F_Create(OGR_L_GetLayerDefn(layer)), OGR_F_Destroy);
  if (has_fields) {
    OGR_F_SetFieldDouble(feature.get(), OGR_F_GetFieldIndex(feature.get(), "height"), cliff.height);
    OGR_F_SetFieldDouble(feature.get(), OGR_F_GetFieldIndex(feature.get(), "length"), cliff.length);
    OGR_F_SetFieldDouble(feature.get(), OGR_F_GetFieldIndex(feature.get(), "confidence"),
                         cliff.confidence);
  }
  // No Z: a cliff's height there would be mistaken for that of the ground.
  OGRGeometryH line = OGR_G_CreateGeometry(wkbLineString);
  for (const Point& vertex : cliff.vertices) OGR_G_AddPoint_2D(line, vertex.x, vertex.y);
  OGR_F_SetGeometryDirectly(feature.get(), line);
  return OGR_L_CreateFeature(layer, feature.get()) == OGRERR_NONE;
}

}  // namespace

CliffFile::CliffFile(const std::string& path)
    : path_(path), driver_(checked_driver(path)), staging_(path) {}

void CliffFile::write(std::span<const CliffLine> cliffs, const std::string& crs_wkt) const {
  const Format& format = format_of(path_);
  const std::string failure = "cannot write " + path_;
  if (crs_wkt.empty() && extension_of(path_) == "kml") {
    throw std::invalid_argument(failure + ": KML needs the points' CRS; give -a_srs");
  }
  const std::unique_ptr<void, decltype(&OSRRelease)> crs(
      crs_wkt.empty() ? nullptr : OSRNewSpatialReference(crs_wkt.c_str()), OSRRelease);
  if (crs) OSRSetAxisMappingStrategy(crs.get(), OAMS_TRADITIONAL_GIS_ORDER);
  CPLStringList options;
  if (format.layer_option != nullptr) options.AddString(format.layer_option);

  const ErrorTrap trap;
  Dataset file(GDALCreate(driver_, staging_.path().c_str(), 0, 0, 0, GDT_Unknown, nullptr));
  trap.check(failure, file != nullptr);
  OGRLayerH layer =
      GDALDatasetCreateLayer(file.get(), "cliffs", crs.get(), wkbLineString, options.List());
  trap.check(failure, layer != nullptr && (!format.has_fields || add_fields(layer)));
  trap.check(failure, OGR_L_StartTransaction(layer) == OGRERR_NONE);
  for (const CliffLine& cliff : cliffs) {
    trap.check(failure, add_cliff(layer, cliff, format.has_fields));
  }
  trap.check(failure, OGR_L_CommitTransaction(layer) == OGRERR_NONE);
  file.reset();
  trap.check(failure);
}

void CliffFile::commit() const {
  if (extension_of(path_) == "shp") {
    // The old lines' CRS and indexes would be taken for the new ones'.
    for (const char* extension : {"prj", "qix", "sbn", "sbx"}) {
      VSIUnlink(CPLResetExtension(path_.c_str(), extension));
    }
  }
  staging_.commit();
}

}  // namespace nlpum::plugin

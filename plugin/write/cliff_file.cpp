// SPDX-License-Identifier: MIT
#include "write/cliff_file.hpp"

#include <ogr_api.h>

#include <algorithm>
#include <array>
#include <stdexcept>

#include "support/paths.hpp"
#include "support/text.hpp"
#include "support/vector_layer.hpp"

namespace nlpum::plugin {
namespace {

constexpr std::array kCliffFields{"height", "length", "confidence"};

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

/// `fields` are the indices of kCliffFields, or none.
bool add_cliff(OGRLayerH layer, std::span<const int> fields, const CliffLine& cliff) {
  const std::array values{cliff.height, cliff.length, cliff.confidence};
  const Feature feature(OGR_F_Create(OGR_L_GetLayerDefn(layer)), OGR_F_Destroy);
  for (std::size_t i = 0; i < fields.size(); ++i) {
    OGR_F_SetFieldDouble(feature.get(), fields[i], values[i]);
  }
  // No Z: a cliff's height there would be mistaken for that of the ground.
  OGRGeometryH line = OGR_G_CreateGeometry(wkbLineString);
  for (const Point& vertex : cliff.vertices) OGR_G_AddPoint_2D(line, vertex.x, vertex.y);
  OGR_F_SetGeometryDirectly(feature.get(), line);
  return OGR_L_CreateFeature(layer, feature.get()) == OGRERR_NONE;
}

}  // namespace

void check_cliff_file(const std::string& path) {
  const Format& format = format_of(path);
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
}

void write_cliff_file(const Staging& output, std::span<const CliffLine> cliffs,
                      const std::string& crs_wkt) {
  const std::string& path = output.destination();
  const Format& format = format_of(path);
  const std::string failure = "cannot write " + path;
  if (crs_wkt.empty() && extension_of(path) == "kml") {
    throw std::invalid_argument(failure + ": KML needs the points' CRS; give -a_srs");
  }

  const ErrorTrap trap;
  Dataset file(GDALCreate(GDALGetDriverByName(format.driver), output.path().c_str(), 0, 0, 0,
                          GDT_Unknown, nullptr));
  trap.check(failure, file != nullptr);
  OGRLayerH layer = create_layer(file.get(), "cliffs", wkbLineString, crs_wkt, format.layer_option);
  trap.check(failure, layer != nullptr);
  std::vector<int> fields;
  for (const char* name : kCliffFields) {
    if (format.has_fields) fields.push_back(add_field(layer, name, OFTReal));
  }
  trap.check(failure, std::ranges::count(fields, -1) == 0);
  trap.check(failure, OGR_L_StartTransaction(layer) == OGRERR_NONE);
  for (const CliffLine& cliff : cliffs) {
    trap.check(failure, add_cliff(layer, fields, cliff));
  }
  trap.check(failure, OGR_L_CommitTransaction(layer) == OGRERR_NONE);
  file.reset();
  trap.check(failure);
}

}  // namespace nlpum::plugin

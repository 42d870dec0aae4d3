// SPDX-License-Identifier: MIT
#include "write/vector_file.hpp"

#include <ogr_api.h>

#include <algorithm>
#include <array>
#include <functional>
#include <stdexcept>

#include "support/paths.hpp"
#include "support/text.hpp"
#include "support/vector_layer.hpp"

namespace nlpum::plugin {
namespace {

/// What a file holds.
struct Content {
  const char* flag;
  const char* layer;
  const char* shapes;  ///< In words.
  OGRwkbGeometryType type;
  std::array<const char*, 3> fields;
};

constexpr Content kCliffs{
    "-cliff_lines", "cliffs", "lines", wkbLineString, {"height", "length", "confidence"}};
constexpr Content kWater{
    "-water_outlines", "water", "polygons", wkbPolygon25D, {"area", "lowest", "highest"}};

struct Item {
  OGRGeometryH shape;  ///< The feature takes it over.
  std::array<double, 3> values;
};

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

const Format& format_of(const Content& content, const std::string& path) {
  std::vector<std::string> known;
  for (const Format& format : kFormats) {
    if (extension_of(path) == format.extension) return format;
    known.push_back(std::string(".") + format.extension);
  }
  throw std::invalid_argument(std::string(content.flag) + ": cannot tell a format for " +
                              content.shapes + " from " + path + "; end it in one of " +
                              join(known));
}

/// The whole file is replaced, so a survey or a project's GeoPackage would be lost.
bool holds_other_data(const Content& content, const std::string& path) {
  const ErrorTrap ignored;
  const Dataset old(GDALOpenEx(path.c_str(), GDAL_OF_VECTOR, nullptr, nullptr, nullptr));
  const int layers = old ? GDALDatasetGetLayerCount(old.get()) : 0;
  if (layers != 1) return layers > 1;
  const Feature first(OGR_L_GetNextFeature(GDALDatasetGetLayer(old.get(), 0)), OGR_F_Destroy);
  if (!first) return false;
  OGRGeometryH shape = OGR_F_GetGeometryRef(first.get());
  if (shape == nullptr) return true;
  if (content.type == wkbLineString) return OGR_G_GetDimension(shape) != 1;
  // Polygons that were drawn by hand have no heights.
  return OGR_G_Is3D(shape) == 0 || OGR_G_GetDimension(shape) == 0;
}

/// `fields` are the indices of the content's, or none.
bool add_feature(OGRLayerH layer, std::span<const int> fields, const Item& item) {
  const Feature feature(OGR_F_Create(OGR_L_GetLayerDefn(layer)), OGR_F_Destroy);
  for (std::size_t i = 0; i < fields.size(); ++i) {
    OGR_F_SetFieldDouble(feature.get(), fields[i], item.values[i]);
  }
  OGR_F_SetGeometryDirectly(feature.get(), item.shape);
  return OGR_L_CreateFeature(layer, feature.get()) == OGRERR_NONE;
}

void check_file(const Content& content, const std::string& path) {
  const Format& format = format_of(content, path);
  register_all_drivers();
  GDALDriverH driver = GDALGetDriverByName(format.driver);
  if (driver == nullptr) {
    throw std::invalid_argument("cannot write " + path + ": this GDAL has no driver " +
                                format.driver + "; choose another extension");
  }
  if (holds_other_data(content, path)) {
    throw std::invalid_argument(content.flag + (" would replace " + path) +
                                ", which holds more than " +
                                (content.type == wkbLineString ? "" : "3D ") + content.shapes +
                                "; give another name, or delete it");
  }
}

void write_file(const Content& content, const Staging& output, const std::string& crs_wkt,
                std::size_t count, const std::function<Item(std::size_t)>& item) {
  const std::string& path = output.destination();
  const Format& format = format_of(content, path);
  const std::string failure = "cannot write " + path;
  if (crs_wkt.empty() && extension_of(path) == "kml") {
    throw std::invalid_argument(failure + ": KML needs the points' CRS; give -a_srs");
  }

  const ErrorTrap trap;
  Dataset file(GDALCreate(GDALGetDriverByName(format.driver), output.path().c_str(), 0, 0, 0,
                          GDT_Unknown, nullptr));
  trap.check(failure, file != nullptr);
  OGRLayerH layer =
      create_layer(file.get(), content.layer, content.type, crs_wkt, format.layer_option);
  trap.check(failure, layer != nullptr);
  std::vector<int> fields;
  for (const char* name : content.fields) {
    if (format.has_fields) fields.push_back(add_field(layer, name, OFTReal));
  }
  trap.check(failure, std::ranges::count(fields, -1) == 0);
  trap.check(failure, OGR_L_StartTransaction(layer) == OGRERR_NONE);
  for (std::size_t i = 0; i < count; ++i) trap.check(failure, add_feature(layer, fields, item(i)));
  trap.check(failure, OGR_L_CommitTransaction(layer) == OGRERR_NONE);
  file.reset();
  trap.check(failure);
}

}  // namespace

void check_cliff_file(const std::string& path) { check_file(kCliffs, path); }

void check_water_file(const std::string& path) { check_file(kWater, path); }

void write_cliff_file(const Staging& output, std::span<const CliffLine> cliffs,
                      const std::string& crs_wkt) {
  write_file(kCliffs, output, crs_wkt, cliffs.size(), [&](std::size_t i) {
    const CliffLine& cliff = cliffs[i];
    // No Z: a cliff's height there would be mistaken for that of the ground.
    OGRGeometryH line = OGR_G_CreateGeometry(wkbLineString);
    for (const Point& vertex : cliff.vertices) OGR_G_AddPoint_2D(line, vertex.x, vertex.y);
    return Item{line, {cliff.height, cliff.length, cliff.confidence}};
  });
}

void write_water_file(const Staging& output, const water::WaterModel& water,
                      const std::string& crs_wkt) {
  write_file(kWater, output, crs_wkt, water.bodies.size(), [&](std::size_t i) {
    const std::vector<Line>& rings = water.bodies[i].rings;
    OGRGeometryH polygon = OGR_G_CreateGeometry(wkbPolygon25D);
    for (const Line& ring : rings) {
      OGRGeometryH part = OGR_G_CreateGeometry(wkbLinearRing);
      for (const Point& vertex : ring) OGR_G_AddPoint(part, vertex.x, vertex.y, vertex.z);
      OGR_G_AddGeometryDirectly(polygon, part);
    }
    const auto [lowest, highest] = adaptive::measure(rings[0], 1).heights;
    return Item{polygon,
                {water::area_of(rings) * water.metres.x * water.metres.y, lowest, highest}};
  });
}

}  // namespace nlpum::plugin

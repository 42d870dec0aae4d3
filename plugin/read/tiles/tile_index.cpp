// SPDX-License-Identifier: MIT
#include "read/tiles/tile_index.hpp"

#include <cpl_conv.h>
#include <cpl_json.h>
#include <cpl_string.h>

#include <map>
#include <stdexcept>

#include "read/common/reader.hpp"
#include "read/tiles/tile_names.hpp"
#include "support/text.hpp"
#include "support/vector_layer.hpp"

namespace nlpum::plugin {
namespace {

/// STAC's projection extension gives a CRS in one of several ways. `known` spares parsing each.
std::string crs_of_item(const CPLJSONObject& properties,
                        std::map<std::string, std::string>& known) {
  std::string text = properties.GetString("proj:wkt2", properties.GetString("proj:code"));
  const int code = properties.GetInteger("proj:epsg");
  if (text.empty() && code > 0) text = "EPSG:" + std::to_string(code);
  const auto [entry, is_new] = known.try_emplace(text);
  if (!is_new || text.empty()) return entry->second;
  const Crs crs(OSRNewSpatialReference(nullptr), OSRRelease);
  char* cursor = text.data();
  const OGRErr status = text.starts_with("EPSG:")
                            ? OSRImportFromEPSG(crs.get(), std::atoi(&text[5]))
                            : OSRImportFromWkt(crs.get(), &cursor);
  if (status == OGRERR_NONE) entry->second = source_crs(crs.get());
  return entry->second;
}

/// Empty if an archive holds no virtual point cloud.
std::string text_of_vpc(const std::string& path) {
  if (extension_of(path) != "vpz") return text_of_index(path);
  const std::string archive = "/vsizip/{" + path + "}/";
  const CPLStringList names(VSIReadDirRecursive(archive.c_str()));
  for (int i = 0; i < names.size(); ++i) {
    if (extension_of(names[i]) == "vpc") return text_of_index(archive + names[i]);
  }
  return {};
}

/// Null for a file that is surely no index. Most sources are not, and some are slow to open.
Dataset open_index(const std::string& path) {
  constexpr std::size_t kSampleBytes = 1 << 20;
  const std::string extension = extension_of(path);
  if (extension == "json" || extension == "geojson") {
    const std::string start = lower_case(first_bytes(path, kSampleBytes));
    if (start.find(".las") == std::string::npos && start.find(".laz") == std::string::npos)
      return nullptr;
  } else if (extension != "shp" && extension != "gpkg" && extension != "sqlite" &&
             extension != "fgb") {
    return nullptr;
  }
  register_all_drivers();
  constexpr std::array<const char*, 6> kDrivers{"ESRI Shapefile", "GPKG",    "SQLite",
                                                "FlatGeobuf",     "GeoJSON", nullptr};
  const CPLErrorHandlerPusher its_reader_reports(CPLQuietErrorHandler);
  return Dataset(GDALOpenEx(path.c_str(), GDAL_OF_VECTOR, kDrivers.data(), nullptr, nullptr));
}

/// The field in which an outline names a lidar file, or -1.
int location_field(OGRFeatureH feature) {
  OGRGeometryH outline = OGR_F_GetGeometryRef(feature);
  if (outline == nullptr || OGR_G_GetDimension(outline) != 2) return -1;
  const auto names_lidar = [&](int field) {
    return field >= 0 && has_lidar_extension(OGR_F_GetFieldAsString(feature, field));
  };
  if (const int usual = OGR_F_GetFieldIndex(feature, "location"); names_lidar(usual)) return usual;
  for (int i = 0; i < OGR_F_GetFieldCount(feature); ++i) {
    if (names_lidar(i)) return i;
  }
  return -1;
}

}  // namespace

std::vector<SourceTile> tiles_in_vpc(const std::string& path) {
  const CPLErrorHandlerPusher reported_below(CPLQuietErrorHandler);
  CPLJSONDocument document;
  const std::string text = text_of_vpc(path);
  const bool is_json = !text.empty() && document.LoadMemory(text);
  const CPLJSONArray items = is_json ? document.GetRoot().GetArray("features") : CPLJSONArray();
  if (!items.IsValid() || items.Size() == 0) {
    throw std::runtime_error(
        path + " is not a whole virtual point cloud, or lists no tile; build it again");
  }
  std::vector<SourceTile> tiles;
  std::map<std::string, std::string> known;
  for (const CPLJSONObject& item : items) {
    const std::string place = path + ", feature " + std::to_string(tiles.size() + 1);
    std::string name = item.GetString("assets/data/href");
    for (const CPLJSONObject& asset : item.GetObj("assets").GetChildren()) {
      if (name.empty() && has_lidar_extension(asset.GetString("href")))
        name = asset.GetString("href");
    }
    if (!has_lidar_extension(name)) {
      throw std::runtime_error(place + ": its data is " + in_quotes(name) +
                               ", not a LAS or LAZ file; convert it, and build the index again");
    }
    const CPLJSONObject properties = item.GetObj("properties");
    tiles.push_back({named_in(path, name), place, {}, crs_of_item(properties, known)});
    const CPLJSONArray box = properties.GetArray("proj:bbox");
    const int half = box.IsValid() ? box.Size() / 2 : 0;
    if (half < 2 || half > 3 || !(box[0].ToDouble() < box[half].ToDouble())) continue;
    const Rectangle stated{box[0].ToDouble(), box[1].ToDouble(), box[half].ToDouble(),
                           box[half + 1].ToDouble()};
    const double margin = 1e-3 * (stated.x_max - stated.x_min);  // For writers that round.
    tiles.back().box = {stated.x_min - margin, stated.y_min - margin, stated.x_max + margin,
                        stated.y_max + margin};
  }
  return tiles;
}

std::vector<SourceTile> tiles_in_index(const std::string& path) {
  const Dataset index = open_index(path);
  if (!index || GDALDatasetGetLayerCount(index.get()) != 1) return {};
  OGRLayerH layer = GDALDatasetGetLayer(index.get(), 0);
  std::vector<SourceTile> tiles;
  const ErrorTrap trap;
  int field = -1;
  while (const Feature feature = next_feature(layer, false)) {
    if (tiles.empty()) field = location_field(feature.get());
    if (field < 0) return {};
    tiles.push_back({listed_in(path, OGR_F_GetFieldAsString(feature.get(), field)),
                     path + ", feature " + std::to_string(OGR_F_GetFID(feature.get()))});
  }
  trap.check("cannot read " + path);
  return tiles;
}

}  // namespace nlpum::plugin

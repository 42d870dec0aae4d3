// SPDX-License-Identifier: MIT
#include "read/tile_set.hpp"

#include <cpl_conv.h>
#include <cpl_json.h>
#include <cpl_string.h>
#include <ogr_api.h>
#include <ogr_srs_api.h>

#include <algorithm>
#include <cctype>
#include <map>
#include <stdexcept>

#include "read/common/reader.hpp"
#include "support/crs.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

constexpr std::size_t kMostIndexBytes = std::size_t{256} << 20;

bool has_lidar_extension(const std::string& path) {
  const std::string extension = extension_of(path.substr(0, path.find('?')));
  return extension == "las" || extension == "laz";
}

bool has_mode(const std::string& path, int mode) {
  VSIStatBufL status;
  return VSIStatExL(path.c_str(), &status, VSI_STAT_NATURE_FLAG) == 0 &&
         static_cast<int>(status.st_mode & S_IFMT) == mode;
}

/// Asks no server, since a line of text may only look like an address.
bool is_local_file(const std::string& path) {
  return !path.starts_with("/vsi") && has_mode(path, S_IFREG);
}

bool is_url(const std::string& name) {
  return name.starts_with("http://") || name.starts_with("https://");
}

/// A relative name starts from the index's folder.
std::string named_in(const std::string& index, std::string name) {
  if (is_url(name)) return "/vsicurl/" + name;
  if (name.starts_with("file://")) name.erase(0, 7);
  if (name.starts_with("./")) name.erase(0, 2);
  return CPLIsFilenameRelative(name.c_str()) != 0 ? index.substr(0, index.rfind('/') + 1) + name
                                                  : name;
}

std::string text_of_index(const std::string& path) {
  VSIStatBufL status;
  const std::size_t size = VSIStatL(path.c_str(), &status) == 0 ? status.st_size : 0;
  if (size > kMostIndexBytes) {
    throw std::runtime_error(path + " is over 256 MiB, the limit for a list of tiles; split it");
  }
  return std::string(without_byte_order_mark(first_bytes(path, size)));
}

/// An index of the tiles' outlines does not count.
bool holds_vector_points(const std::string& folder) {
  register_all_drivers();
  const CPLErrorHandlerPusher it_need_not_open(CPLQuietErrorHandler);
  const Dataset dataset(GDALOpenEx(folder.c_str(), GDAL_OF_VECTOR, nullptr, nullptr, nullptr));
  for (int i = 0; dataset && i < GDALDatasetGetLayerCount(dataset.get()); ++i) {
    const auto type = wkbFlatten(OGR_L_GetGeomType(GDALDatasetGetLayer(dataset.get(), i)));
    if (type != wkbPolygon && type != wkbMultiPolygon && type != wkbNone) return true;
  }
  return false;
}

std::vector<SourceTile> tiles_in_folder(const std::string& folder, const ReadOptions& options) {
  const CPLStringList names(VSIReadDir(folder.c_str()));
  std::vector<SourceTile> tiles;
  bool has_others = false;
  for (int i = 0; i < names.size(); ++i) {
    if (names[i][0] == '.') continue;
    if (has_lidar_extension(names[i])) {
      tiles.push_back({CPLFormFilename(folder.c_str(), names[i], nullptr)});
    } else {
      has_others = true;
    }
  }
  const bool names_fields = !(options.sql + options.where + options.z_field).empty() ||
                            !options.layers.empty() || !options.columns.empty();
  if (tiles.empty() || names_fields) return {{folder}};
  if (has_others && holds_vector_points(folder)) {
    warn(folder + " is read as vector data; for its lidar files, name them, as in *.laz");
    return {{folder}};
  }
  std::ranges::sort(tiles, {}, &SourceTile::path);
  return tiles;
}

/// The name on a line of a list, which may be in quotes. Empty for a comment.
std::string listed_name(std::string_view line) {
  line = trimmed(line);
  if (line.size() > 1 && line.front() == '"' && line.back() == '"')
    line = line.substr(1, line.size() - 2);
  return line.starts_with('#') ? "" : std::string(line);
}

/// A table has lines that do not end as file names do, or else numbers before such an ending.
bool is_list_of_files(const std::string& path) {
  constexpr std::size_t kSampleBytes = 1 << 13;
  std::string sample = first_bytes(path, kSampleBytes);
  if (sample.size() == kSampleBytes) sample.resize(sample.rfind('\n') + 1);
  bool has_name = false;
  for (const std::string& line : split(without_byte_order_mark(sample), '\n')) {
    const std::string name = listed_name(line);
    if (name.empty()) continue;
    const std::string extension = extension_of(name.substr(0, name.find('?')));
    if (extension.empty() || std::isalpha(static_cast<unsigned char>(extension[0])) == 0)
      return false;
    const CPLStringList fields(CSLTokenizeString2(name.c_str(), " \t,;|", 0));
    int numbers = 0;
    for (int i = 0; i < fields.size(); ++i) numbers += to_number(fields[i]) ? 1 : 0;
    const bool must_exist = numbers > 1 || !(has_name || has_lidar_extension(name));
    if (must_exist && !is_local_file(named_in(path, name)) && !is_local_file(name)) return false;
    has_name = true;
  }
  return has_name;
}

std::vector<SourceTile> tiles_in_list(const std::string& path) {
  std::vector<SourceTile> tiles;
  std::size_t number = 0;
  for (const std::string& line : split(text_of_index(path), '\n')) {
    ++number;
    const std::string name = listed_name(line);
    if (name.empty()) continue;
    std::string file = named_in(path, name);
    // `ls tiles/*.laz > lists/tiles.txt` gives names that start from the working folder.
    if (!file.starts_with("/vsi") && !is_local_file(file) && is_local_file(name)) file = name;
    tiles.push_back({file, path + ", line " + std::to_string(number)});
  }
  return tiles;
}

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

std::vector<SourceTile> tiles_in_vpc(const std::string& path) {
  const CPLErrorHandlerPusher reported_below(CPLQuietErrorHandler);
  CPLJSONDocument document;
  const std::string text = text_of_index(path);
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

}  // namespace

void SourceTile::check() const {
  if (place.empty() || (path.find("/vsistdin") == std::string::npos && has_mode(path, S_IFREG)))
    return;
  throw std::runtime_error(place + ": there is no file " + path + "; correct the name");
}

std::vector<SourceTile> tiles_of(const std::string& source, const ReadOptions& options) {
  const std::string extension = extension_of(source);
  const bool is_lidar = has_lidar_extension(source) || extension == "vpc";
  const std::string path = is_lidar && is_url(source) ? "/vsicurl/" + source : source;
  if (path.find("/vsistdin") != std::string::npos) return {{path}};
  if (has_mode(path, S_IFDIR)) return tiles_in_folder(path, options);
  if (!has_mode(path, S_IFREG)) return {{path}};
  if (extension == "vpc") return tiles_in_vpc(path);
  const bool may_be_list = extension.empty() || extension == "txt" || extension == "lst" ||
                           extension == "list" || extension == "lis" || extension == "files";
  return may_be_list && is_list_of_files(path) ? tiles_in_list(path)
                                               : std::vector(1, SourceTile{path});
}

}  // namespace nlpum::plugin

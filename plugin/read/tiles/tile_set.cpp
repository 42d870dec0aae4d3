// SPDX-License-Identifier: MIT
#include "read/tiles/tile_set.hpp"

#include <cpl_conv.h>
#include <cpl_string.h>

#include <algorithm>
#include <cctype>
#include <cerrno>
#include <filesystem>
#include <stdexcept>

#include "read/common/reader.hpp"
#include "read/tiles/tile_index.hpp"
#include "read/tiles/tile_names.hpp"
#include "support/text.hpp"
#include "support/vector_layer.hpp"

namespace nlpum::plugin {
namespace {

/// Lidar has no layers and no columns.
bool names_vector_data(const ReadOptions& options) {
  return !(options.sql + options.where).empty() || !options.layers.empty() ||
         !options.columns.empty();
}

/// Whether -zfield names a field of vector data at `path`, and so no attribute of lidar.
bool names_own_field(const std::string& path, const ReadOptions& options) {
  if (options.z_field.empty() || lower_case(options.z_field) == "z") return false;
  const ErrorTrap it_may_hold_none;
  const Dataset vector = open_vector(path, options.open_options);
  for (int i = 0; vector && i < GDALDatasetGetLayerCount(vector.get()); ++i) {
    OGRFeatureDefnH fields = OGR_L_GetLayerDefn(GDALDatasetGetLayer(vector.get(), i));
    if (OGR_FD_GetFieldIndex(fields, split(options.z_field, ',')[0].c_str()) >= 0) return true;
  }
  return false;
}

std::vector<SourceTile> tiles_in_folder(const std::string& folder, const ReadOptions& options) {
  std::error_code error;
  if (!folder.starts_with("/vsi")) {
    const bool is_empty = std::filesystem::is_empty(folder, error);
    if (error || is_empty) {
      throw std::runtime_error(
          "cannot read the folder " + folder + ": " +
          (error ? error.message() + "; check its permissions" : "it is empty; check the name"));
    }
  }
  const CPLStringList names(VSIReadDir(folder.c_str()));
  std::vector<SourceTile> tiles;
  for (int i = 0; i < names.size(); ++i) {
    if (names[i][0] != '.' && has_lidar_extension(names[i]))
      tiles.push_back({CPLFormFilename(folder.c_str(), names[i], nullptr), folder});
  }
  if (tiles.empty() || names_vector_data(options) || names_own_field(folder, options))
    return {{folder}};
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
    tiles.push_back({listed_in(path, name), path + ", line " + std::to_string(number)});
  }
  return tiles;
}

}  // namespace

std::string SourceTile::fault() const {
  errno = 0;
  if (place.empty() || (path.find("/vsistdin") == std::string::npos && has_mode(path, S_IFREG)))
    return {};
  if (errno == EACCES) return place + ": cannot reach " + path + "; check its folder's permissions";
  return place + ": there is no file " + path + "; correct the name";
}

std::vector<SourceTile> tiles_of(const std::string& source, const ReadOptions& options) {
  const std::string extension = extension_of(source);
  const bool is_vpc = extension == "vpc" || extension == "vpz";
  const bool is_lidar = has_lidar_extension(source) || is_vpc;
  const std::string path = is_lidar && is_url(source) ? "/vsicurl/" + source : source;
  if (path.find("/vsistdin") != std::string::npos) return {{path}};
  if (has_mode(path, S_IFDIR)) return tiles_in_folder(path, options);
  if (!has_mode(path, S_IFREG)) return {{path}};
  if (is_vpc) return tiles_in_vpc(path);
  if (!names_vector_data(options)) {
    if (std::vector<SourceTile> tiles = tiles_in_index(path);
        !tiles.empty() && !names_own_field(path, options))
      return tiles;
  }
  const bool may_be_list = extension.empty() || extension == "txt" || extension == "lst" ||
                           extension == "list" || extension == "lis" || extension == "files";
  return may_be_list && is_list_of_files(path) ? tiles_in_list(path)
                                               : std::vector(1, SourceTile{path});
}

}  // namespace nlpum::plugin

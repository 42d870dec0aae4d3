// SPDX-License-Identifier: MIT
// GDAL interprets GeoTIFF keys only inside a TIFF file, so they are wrapped in one of one pixel.
#include "read/las/geo_keys.hpp"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <gdal_frmts.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <vector>

#include "read/common/bytes.hpp"
#include "support/gdal.hpp"

namespace nlpum::plugin {
namespace {

constexpr std::uint16_t kDirectoryTag = 34735;
constexpr std::uint16_t kDoublesTag = 34736;
constexpr std::uint16_t kTextTag = 34737;

constexpr std::uint16_t kModelKey = 1024;
constexpr std::uint16_t kGeographicKey = 2048;
constexpr std::uint16_t kSemiMajorAxisKey = 2057;
constexpr std::uint16_t kProjectedKey = 3072;
constexpr std::uint16_t kVerticalKey = 4096;
constexpr std::uint16_t kLinearUnitKey = 3076;
constexpr std::uint16_t kVerticalUnitKey = 4099;
constexpr std::uint16_t kUserDefined = 32767;

struct Key {
  std::uint16_t tag = 0;  ///< That holds the value, or 0 if `value` is the value itself.
  std::uint16_t count = 1;
  std::uint16_t value = 0;
};
using Directory = std::map<std::uint16_t, Key>;

/// Mends what lidar software often writes and GDAL refuses: padding, disorder and no model type.
/// Empty if a key points outside the records.
Directory read_directory(const GeoKeys& keys) {
  constexpr std::size_t kKeyBytes = 8;  // The directory's own header has this size, too.
  Directory directory;
  if (keys.directory.size() < kKeyBytes) return {};
  const std::size_t count = std::min<std::size_t>(load<std::uint16_t>(&keys.directory[6]),
                                                  keys.directory.size() / kKeyBytes - 1);
  for (std::size_t i = 1; i <= count; ++i) {
    const auto field = [&](std::size_t n) {
      return load<std::uint16_t>(&keys.directory[i * kKeyBytes + 2 * n]);
    };
    const Key key{field(1), field(1) == 0 ? std::uint16_t{1} : field(2), field(3)};
    if (field(0) == 0 || key.count == 0) continue;
    const std::size_t end = std::size_t{key.value} + key.count;
    // Text that is out of reach is only a name.
    if (key.tag == kTextTag && end > keys.text.size() + 1) continue;
    if (key.tag == kDoublesTag ? end > keys.doubles.size() / sizeof(double)
                               : key.tag != 0 && key.tag != kTextTag) {
      return {};
    }
    directory[field(0)] = key;
  }
  if (directory.contains(kProjectedKey)) directory.try_emplace(kModelKey, Key{.value = 1});
  if (directory.contains(kGeographicKey)) directory.try_emplace(kModelKey, Key{.value = 2});
  return directory;
}

std::string shorts(std::initializer_list<std::uint16_t> numbers) {
  std::string bytes;
  for (const std::uint16_t number : numbers) append(number, bytes);
  return bytes;
}

std::string make_tiff(const Directory& directory, const GeoKeys& keys) {
  struct Field {
    std::uint16_t tag;
    std::string bytes;
    std::uint16_t type = 3;  // SHORT
    std::size_t item_bytes = 2;
  };
  std::string listed = shorts({1, 1, 0, static_cast<std::uint16_t>(directory.size())});
  for (const auto& [id, key] : directory) listed += shorts({id, key.tag, key.count, key.value});
  std::string text = keys.text + '|';
  std::replace(text.begin(), text.end(), '\0', '|');  // LAS separates the strings with NULs.

  // Width, height, bits, colour model, and the place and size of the pixel, which is never read.
  std::vector<Field> fields{{256, shorts({1})}, {257, shorts({1})}, {258, shorts({8})},
                            {262, shorts({1})}, {273, shorts({8})}, {279, shorts({1})}};
  fields.push_back({kDirectoryTag, listed});
  if (keys.doubles.size() >= sizeof(double)) fields.push_back({kDoublesTag, keys.doubles, 12, 8});
  fields.push_back({kTextTag, text + '\0', 2, 1});

  std::string tiff = "II" + shorts({42, 8, 0, static_cast<std::uint16_t>(fields.size())});
  const std::size_t values_start = tiff.size() + 12 * fields.size() + 4;
  std::string values;
  for (const Field& field : fields) {
    tiff += shorts({field.tag, field.type});
    append(static_cast<std::uint32_t>(field.bytes.size() / field.item_bytes), tiff);
    if (field.bytes.size() <= 4) {
      tiff += field.bytes + std::string(4 - field.bytes.size(), '\0');
    } else {
      append(static_cast<std::uint32_t>(values_start + values.size()), tiff);
      values += field.bytes + std::string(field.bytes.size() % 2, '\0');
    }
  }
  return tiff + shorts({0, 0}) + values;
}

}  // namespace

Units geo_keys_to_units(const GeoKeys& keys) {
  const Directory directory = read_directory(keys);
  const auto unit_at = [&](std::uint16_t id) {
    const auto key = directory.find(id);
    return key != directory.end() && key->second.tag == 0 ? units_of_code(key->second.value)
                                                          : Units{};
  };
  Units units = unit_at(kVerticalUnitKey);
  units.xy_metres = unit_at(kLinearUnitKey).z_metres;
  return units;
}

bool name_no_crs(const GeoKeys& keys) {
  // The keys for a geographic CRS, a datum, an ellipsoid, a projected CRS and a projection.
  constexpr std::array<std::uint16_t, 6> kDefining{kGeographicKey, 2050, 2056,
                                                   kProjectedKey,  3074, 3075};
  const Directory directory = read_directory(keys);
  // ESRI's programs put a whole definition into a citation.
  return !directory.empty() && keys.text.find('[') == std::string::npos &&
         std::ranges::none_of(kDefining,
                              [&](std::uint16_t id) {
                                const auto key = directory.find(id);
                                return key != directory.end() && key->second.value != 0 &&
                                       key->second.value != kUserDefined;
                              }) &&
         !directory.contains(kSemiMajorAxisKey);
}

std::string geo_keys_to_wkt(const GeoKeys& keys) {
  const Directory directory = read_directory(keys);
  if (directory.empty()) return {};
  std::string tiff = make_tiff(directory, keys);
  const std::string path = CPLSPrintf("/vsimem/nlpum-keys-%p.tif", static_cast<void*>(&tiff));
  VSIFCloseL(VSIFileFromMemBuffer(path.c_str(), reinterpret_cast<GByte*>(tiff.data()), tiff.size(),
                                  FALSE));
  const std::unique_ptr<const char, decltype(&VSIUnlink)> file(path.c_str(), VSIUnlink);

  const auto vertical = directory.find(kVerticalKey);
  const bool has_vertical = vertical != directory.end() && vertical->second.value > 0 &&
                            vertical->second.value < kUserDefined;
  const CPLConfigOptionSetter compound("GTIFF_REPORT_COMPD_CS", has_vertical ? "YES" : "NO", true);
  GDALRegister_GTiff();
  const std::array<const char*, 2> drivers{"GTiff", nullptr};
  const std::array<const char*, 1> no_siblings{nullptr};
  const Dataset raster(
      GDALOpenEx(path.c_str(), GDAL_OF_RASTER, drivers.data(), nullptr, no_siblings.data()));
  return raster ? source_crs(GDALGetSpatialRef(raster.get())) : "";
}

}  // namespace nlpum::plugin

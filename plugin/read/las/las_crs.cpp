// SPDX-License-Identifier: MIT
#include "read/las/las_crs.hpp"

#include <ogr_srs_api.h>

#include <stdexcept>

#include "read/common/bytes.hpp"
#include "read/las/geo_keys.hpp"
#include "support/gdal.hpp"

namespace nlpum::plugin {
namespace {

constexpr std::uint64_t kLongestRecord = 1 << 20;  // Of those that hold a CRS.
constexpr std::uint32_t kMostRecords = 100'000;

struct CrsRecords {
  GeoKeys keys;
  std::string wkt;

  std::string* place_for(std::uint16_t id) {
    switch (id) {
      case 2112:
        return &wkt;
      case 34735:
        return &keys.directory;
      case 34736:
        return &keys.doubles;
      case 34737:
        return &keys.text;
      default:
        return nullptr;
    }
  }
};

/// Returns false if the run does not fit where it belongs.
bool collect(LasFile& file, bool extended, CrsRecords& found) {
  const RecordRun run = extended ? file.header().extended_records : file.header().records;
  const std::uint64_t end = extended ? file.size() : file.header().points_start;
  const std::size_t head_bytes = extended ? 60 : 54;
  std::uint64_t position = run.start;
  std::string head;
  for (std::uint32_t i = 0; i < run.count; ++i) {
    if (i == kMostRecords || position > end || end - position < head_bytes) return false;
    file.read(position, head_bytes, head);
    position += head_bytes;
    const std::uint64_t length =
        extended ? load<std::uint64_t>(&head[20]) : load<std::uint16_t>(&head[20]);
    if (length > end - position) return false;
    std::string* place = found.place_for(load<std::uint16_t>(&head[18]));
    if (place != nullptr && std::string_view(head).substr(2).starts_with("LASF_Projection")) {
      if (length > kLongestRecord) return false;
      file.read(position, length, *place);
    }
    position += length;
  }
  return true;
}

/// Unlike crs_to_wkt(), never takes the text for the name of a file or a URL.
std::string checked_wkt(std::string text) {
  const std::unique_ptr<void, decltype(&OSRRelease)> crs(OSRNewSpatialReference(nullptr),
                                                         OSRRelease);
  char* cursor = text.data();
  return OSRImportFromWkt(crs.get(), &cursor) == OGRERR_NONE ? crs_to_wkt(crs.get()) : "";
}

std::string interpret(const CrsRecords& found, bool as_wkt) {
  try {
    const ErrorTrap failures_leave_it_empty;
    return as_wkt ? checked_wkt(found.wkt) : geo_keys_to_wkt(found.keys);
  } catch (const std::runtime_error&) {
    return {};
  }
}

}  // namespace

LasCrs read_las_crs(LasFile& file) {
  CrsRecords found;
  bool is_whole = true;
  for (const bool extended : {false, true}) is_whole = collect(file, extended, found) && is_whole;
  // Writers with no CRS to give leave an empty string, or a directory of no keys.
  const bool has_wkt = found.wkt.find('[') != std::string::npos;
  const bool has_keys = found.keys.directory.find_first_not_of('\0', 8) != std::string::npos &&
                        !name_no_crs(found.keys);
  const Units units = geo_keys_to_units(found.keys);
  for (const bool as_wkt : {file.header().prefers_wkt, !file.header().prefers_wkt}) {
    if (!(as_wkt ? has_wkt : has_keys)) continue;
    const std::string wkt = interpret(found, as_wkt);
    if (wkt.empty()) continue;
    if (source_crs(crs_of_wkt(wkt).get()).empty()) return {"", units};
    return {wkt, as_wkt && vertical_units(wkt).z_metres > 0 ? Units{} : units};
  }
  if (has_wkt || has_keys || !is_whole) {
    warn(file.path() + ": the records that give the CRS are unreadable; name it with -s_srs");
  }
  return {"", units};
}

}  // namespace nlpum::plugin

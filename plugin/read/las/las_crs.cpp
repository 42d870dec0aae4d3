// SPDX-License-Identifier: MIT
#include "read/las/las_crs.hpp"

#include <ogr_srs_api.h>

#include <stdexcept>

#include "read/las/geo_keys.hpp"
#include "support/gdal.hpp"

namespace nlpum::plugin {
namespace {

struct CrsRecords {
  GeoKeys keys;
  std::string wkt;
};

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
  const auto record = [&](int id) { return file.record("LASF_Projection", id); };
  found.wkt = record(2112);
  found.keys.directory = record(34735);
  found.keys.doubles = record(34736);
  found.keys.text = record(34737);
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
  if (has_wkt || has_keys || !file.has_all_records()) {
    warn(file.path() + ": the records that give the CRS are unreadable; name it with -s_srs");
  }
  return {"", units};
}

}  // namespace nlpum::plugin

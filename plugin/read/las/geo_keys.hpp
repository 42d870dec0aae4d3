// SPDX-License-Identifier: MIT
#pragma once

#include <string>

#include "support/crs.hpp"

namespace nlpum::plugin {

/// The bytes of GeoTIFF's three tags, which LAS stores as three records.
struct GeoKeys {
  std::string directory;
  std::string doubles;
  std::string text;
};

/// The CRS that the keys describe, or an empty string if they are damaged or describe none.
std::string geo_keys_to_wkt(const GeoKeys& keys);

/// The units that the keys name. They hold even where the code of a CRS implies others.
Units geo_keys_to_units(const GeoKeys& keys);

/// Whether the keys are sound, but name no more than units and the like.
bool name_no_crs(const GeoKeys& keys);

}  // namespace nlpum::plugin

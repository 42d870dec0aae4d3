// SPDX-License-Identifier: MIT
#pragma once

#include <string>

namespace nlpum::plugin {

/// The bytes of GeoTIFF's three tags, which LAS stores as three records.
struct GeoKeys {
  std::string directory;
  std::string doubles;
  std::string text;
};

/// The CRS that the keys describe, or an empty string if they are damaged or describe none.
std::string geo_keys_to_wkt(const GeoKeys& keys);

}  // namespace nlpum::plugin

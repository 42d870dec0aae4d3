// SPDX-License-Identifier: MIT
#pragma once

#include <string>

#include "read/source.hpp"

namespace nlpum::plugin {

/// The WKT of a flag's CRS, or nothing if the flag was not given. What it throws names the flag.
std::string crs_of_flag(const std::string& flag, const std::string& description);

/// Whether x and y are longitude and latitude in degrees. False for empty WKT.
bool is_in_degrees(const std::string& wkt);

/// Moves x and y from the cloud's CRS to another, if they differ. Values are left as they are. A
/// point with no place there is an error, or is dropped with a warning under -skipfailures.
void reproject(const std::string& name, const std::string& target_wkt, const ReadJob& job,
               PointCloud& cloud);

}  // namespace nlpum::plugin

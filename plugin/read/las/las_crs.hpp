// SPDX-License-Identifier: MIT
#pragma once

#include <string>

#include "read/las/las_file.hpp"

namespace nlpum::plugin {

/// The WKT of the CRS in the file's records, or an empty string. Warns if they are unreadable.
std::string read_las_crs(LasFile& file);

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#pragma once

#include <string>

#include "read/las/las_file.hpp"
#include "support/crs.hpp"

namespace nlpum::plugin {

struct LasCrs {
  std::string wkt;  ///< Empty if the file names no CRS.
  Units units;
};

/// Warns if the records that give the CRS are unreadable.
LasCrs read_las_crs(LasFile& file);

}  // namespace nlpum::plugin

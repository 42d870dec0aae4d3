// SPDX-License-Identifier: MIT
// Reads the file of -checkpoints, and brings its shots into the raster's CRS and unit.
#pragma once

#include <string>
#include <vector>

#include "filter/height_units.hpp"
#include "layout/layout.hpp"

namespace nlpum::plugin {

struct Shot {
  Point point;
  std::size_t number = 0;  ///< From 1, among the file's usable shots.
  std::string name{};      ///< Empty if the file gives none, as is the cover.
  std::string cover{};
};

struct ShotFile {
  std::vector<Shot> shots;
  std::string crs_wkt;
  SourceUnits units;
  std::string cover_field;  ///< The one that was given or found, or empty.
  std::size_t skipped = 0;  ///< Records that had no usable position or value.
  std::vector<std::string> notes;
};

/// Of the flags that say how to read the sources, only -skipfailures applies. Throws if the file is
/// bad or has no shot.
ShotFile read_shots(const Request& request);

/// Shots that name no CRS, or no unit of z, are taken to have the raster's.
void place_shots(ShotFile& file, const Request& request, const Layout& layout);

}  // namespace nlpum::plugin

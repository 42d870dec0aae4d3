// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <vector>

#include "nlpum/geometry.hpp"

namespace nlpum::plugin {

/// The lines of a file, as it holds them. Each has two vertices or more, all finite.
struct LineFile {
  std::vector<Line> lines;
  std::string crs_wkt;  ///< Empty if the file names no CRS.
};

/// Reads a Surfer blanking file. Unless `needs_z`, every z is 0.
LineFile read_bln(const std::string& path, bool needs_z);

/// Reads the lines, and the polygons' rings, of a vector dataset. Unless `needs_z`, every z is 0.
/// Otherwise what a drawing has only in plan is left out.
LineFile read_ogr_lines(const std::string& path, bool needs_z);

}  // namespace nlpum::plugin

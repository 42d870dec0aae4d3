// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <vector>

#include "nlpum/geometry.hpp"

namespace nlpum::plugin {

/// The lines of a file, as it holds them. Each has two vertices or more, all finite, but
/// for the z of a line that has no heights, which is NaN.
struct LineFile {
  std::vector<Line> lines;
  std::string crs_wkt;  ///< Empty if the file names no CRS.
  /// How a message names each line. Empty for the lines that a drawing's heights were judged for.
  std::vector<std::string> places{};
  /// Each line's value in the field that was asked for, or NaN where that is no number.
  std::vector<double> levels{};
};

/// Reads a Surfer blanking file. Unless `needs_z`, every z is 0.
LineFile read_bln(const std::string& path, bool needs_z);

/// Reads the lines, and the polygons' rings, of a vector dataset. Unless `needs_z`, every z is 0.
/// Otherwise what a 3D drawing has only in plan is left out.
LineFile read_ogr_lines(const std::string& path, bool needs_z);

/// As read_ogr_lines() with z, but keeps what is drawn in plan. `field` may be empty.
LineFile read_ogr_lines_in_plan(const std::string& path, const std::string& field);

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#pragma once

#include <gdal.h>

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
/// It is defined with GDAL's other readers, since it leaves out what a drawing has only in plan.
LineFile read_ogr_lines(const std::string& path, bool needs_z);

/// Layers of points and plain tables are passed over, so that one file can hold a whole survey.
/// Null if there is no layer at all.
OGRLayerH layer_of_lines(GDALDatasetH dataset, const std::string& path);

/// Every line and ring of the layer.
LineFile lines_of_layer(OGRLayerH layer, const std::string& path, bool needs_z);

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#pragma once

#include "filter/cloud_loader.hpp"

namespace nlpum::plugin {

struct LayoutOptions {
  GridOptions grid;
  std::string cutline;        ///< The path of -cutline.
  std::string source;         ///< How messages name the points.
  bool crs_is_given = false;  ///< By -a_srs, -s_srs or -t_srs.
  bool crs_is_label = false;  ///< By -a_srs, which the CRS of -like does not override.
  bool skip_failures = false;
  bool z_is_negated = false;  ///< By -z_multiply, which turns depths into heights.
  bool values_are_z = true;   ///< False under -zfield, whose values need not be lengths.
  bool wants_footprint = false;
};

/// Where the raster's cells lie. All its bands share it.
struct Layout {
  Grid grid;
  std::string crs_wkt;
  bool geographic = false;  ///< Whether x and y are gridded as longitude and latitude.
  std::vector<Line> cutline;
  std::string z_unit;  ///< Empty if no source declares one.
  Axes axes;
  /// If it is wanted: rings round all the bands' points and the cells that those lie in. They are
  /// closed and anticlockwise, and may overlap.
  std::vector<Line> footprint{};
};

/// Chooses the raster's cells and CRS. The points are moved to match: into the CRS of -like, and
/// into the raster's range of longitudes.
Layout lay_out(const LayoutOptions& options, std::vector<LayerPoints>& bands);

}  // namespace nlpum::plugin

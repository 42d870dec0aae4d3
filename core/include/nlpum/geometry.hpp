// SPDX-License-Identifier: MIT
#pragma once

#include <vector>

namespace nlpum {

/// A measured value z at the position (x, y).
struct Point {
  double x = 0;
  double y = 0;
  double z = 0;
};

/// Vertices, in order. A ring ends with its first one.
using Line = std::vector<Point>;

/// A cliff that was found in the points. The high side is on the left.
struct CliffLine {
  Line vertices;          ///< Their z is the cliff's height there.
  double height = 0;      ///< The mean along it, in z units.
  double length = 0;      ///< In x and y units; in metres if those are geographic.
  double confidence = 0;  ///< From 0.5 to 1, where no smooth ground could explain the points.
};

/// A raster's geometry, as in a GDAL geotransform. Values are taken at cell centres.
struct Grid {
  double x_origin = 0;  ///< Outer edge of the first column.
  double y_origin = 0;  ///< Outer edge of the first row.
  double x_step = 1;    ///< Cell width; negative for a mirrored raster.
  double y_step = -1;   ///< Cell height; negative for a north-up raster.
  int columns = 0;
  int rows = 0;

  [[nodiscard]] double x(int column) const { return x_origin + (column + 0.5) * x_step; }
  [[nodiscard]] double y(int row) const { return y_origin + (row + 0.5) * y_step; }
};

/// A rectangle of a grid's cells.
struct Window {
  int column = 0;
  int row = 0;
  int columns = 0;
  int rows = 0;
};

}  // namespace nlpum

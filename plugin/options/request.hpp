// SPDX-License-Identifier: MIT
#pragma once

#include <gdal.h>

#include <optional>
#include <string>
#include <vector>

#include "nlpum/options.hpp"

namespace nlpum::plugin {

struct Rectangle {
  double x_min = 0;
  double y_min = 0;
  double x_max = 0;
  double y_max = 0;
};

/// The area of -clipsrc: a rectangle, or else `source`.
struct ClipOptions {
  std::optional<Rectangle> rectangle;
  std::string source;  ///< WKT, a vector dataset or "spat_extent".
  std::string layer;
  std::string sql;
  std::string where;

  [[nodiscard]] bool is_spat_extent() const { return EQUAL(source.c_str(), "spat_extent"); }
};

enum class Returns { kAll, kFirst, kLast };

/// What becomes of points that share a position.
enum class Duplicates { kMean, kMedian, kMin, kMax, kError };

/// Which points to take from a source. An empty name leaves the choice to the reader.
struct ReadOptions {
  std::vector<std::string> layers{};  ///< One band each.
  std::string z_field{};
  std::string sql{};
  std::string where{};
  std::vector<std::string> open_options{};
  std::optional<Rectangle> spat{};
  ClipOptions clip{};
  double z_increase = 0;
  double z_multiply = 1;
  /// Empty, or the columns of x, y and z as typed: each a name, or a number from 1.
  std::vector<std::string> columns{};
  std::optional<double> nodata{};  ///< Dropped after reading, from any source.
  bool skip_failures = false;      ///< Whether a bad record is counted, and not an error.
  std::vector<int> classes{};      ///< The lidar classes to keep, from 0 to 255. Empty keeps all.
  Returns returns = Returns::kAll;
  std::string source_crs{};  ///< Of the points, whatever the source says.
  std::string target_crs{};  ///< The points are reprojected to it.
};

struct Edges {
  double from = 0;
  double to = 0;
};

/// What was asked of one axis of the raster. 0 stands for "not given".
struct AxisOptions {
  std::optional<Edges> edges;
  int cells = 0;
  double cell_size = 0;
};

struct GridOptions {
  AxisOptions x;
  AxisOptions y;
  bool aligned = false;  ///< Whether given edges, too, move out to multiples of the cell size.
};

struct WriteOptions {
  std::string format;  ///< A GDAL driver; empty follows the extension.
  GDALDataType type = GDT_Float64;
  std::vector<std::string> creation_options;
  std::optional<double> nodata;
};

/// One gridding job, as any front end describes it.
struct Request {
  std::string source;
  std::vector<std::string> more_sources;  ///< These join `source` in one cloud.
  std::string destination;
  std::string crs;  ///< Replaces the source's CRS, in any form that GDAL reads.
  ReadOptions read;
  GridOptions grid;
  Options surface;
  Duplicates duplicates = Duplicates::kMean;
  std::string gdal_algorithm;  ///< The whole of -a if it names one of GDAL's, or else empty.
  WriteOptions write;
  bool quiet = false;
  bool show_help = false;
  bool show_version = false;
};

}  // namespace nlpum::plugin

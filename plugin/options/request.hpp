// SPDX-License-Identifier: MIT
#pragma once

#include <gdal.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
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

/// A surface of a point cloud, in the order of surface_names().
enum class SurfaceKind { kPoints, kGround, kTop, kHeight };

/// The decimal mark of a text file. kAuto leaves it to the reader.
enum class Decimal { kAuto, kPoint, kComma };

/// What a band holds, in the order of band_names().
enum class BandKind { kValue, kError, kSlope, kAspect, kCurvature, kCliff, kDistance, kWater };

/// What becomes of points that share a position.
enum class Duplicates { kMean, kMedian, kMin, kMax, kError };

/// What is gridded in place of the values, in the order of the key's words.
enum class Transform { kAuto, kNone, kLog, kSqrt };

/// The outline beyond which cells are nodata, in the order of the key's words.
enum class MaskKind { kNone, kHull, kFootprint };

/// The side of its points that each cell must keep to, in the order of the key's words.
enum class Envelope { kNone, kMin, kMax };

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
  std::string source_crs{};   ///< Of the points, whatever the source says.
  std::string target_crs{};   ///< The points are reprojected to it.
  std::string noise_field{};  ///< Holds each point's standard deviation.
  Decimal decimal = Decimal::kAuto;
  bool follow_lines = false;  ///< Whether a line gives points between its vertices too.

  std::vector<SurfaceKind> surfaces{};  ///< In the order of their bands. Empty grids all points.
  bool ignore_classes = false;  ///< Whether the ground is found anew where a source has classed it.
  bool find_water = true;       ///< Whether -surface looks for lakes and rivers among the points.
  std::string by_field{};       ///< Each of its values gets bands of its own.

  [[nodiscard]] bool shows(SurfaceKind kind) const {
    return std::ranges::count(surfaces, kind) > 0;
  }
  [[nodiscard]] bool needs_ground() const { return !surfaces.empty(); }
  /// False for the top, which only rests on it.
  [[nodiscard]] bool shows_ground() const {
    return shows(SurfaceKind::kGround) || shows(SurfaceKind::kHeight);
  }
  [[nodiscard]] bool needs_top() const {
    return shows(SurfaceKind::kTop) || shows(SurfaceKind::kHeight);
  }

  /// That of the query comes first.
  [[nodiscard]] std::size_t band_count() const {
    return layers.size() + (!sql.empty() || layers.empty() ? 1 : 0);
  }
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
  bool auto_cell_size = false;  ///< Whether the points' spacing sets the cell size.
  std::string like{};           ///< A raster whose grid and CRS are copied.
  bool is_unused = false;       ///< Whether a surface is wanted, and no raster will be made.
  std::string edges_crs{};      ///< The CRS of the given edges, if it is not the raster's.
};

/// How the values are modelled, beyond their positions.
struct ValueOptions {
  std::vector<std::string> covariates;        ///< Rasters that may explain part of the values.
  std::vector<std::string> covariate_fields;  ///< Hold the points' own values of the first ones.
  Transform transform = Transform::kAuto;
  std::optional<double> period;  ///< Of values that are directions.
};

/// Where the surface has values, and between which.
struct Limits {
  std::optional<double> radius{};  ///< Cells farther than this from every point are nodata.
  MaskKind mask = MaskKind::kNone;
  std::optional<double> min{};
  std::optional<double> max{};
  Envelope envelope = Envelope::kNone;

  [[nodiscard]] double bounded(double value) const {
    return std::clamp(value, min.value_or(-HUGE_VAL), max.value_or(HUGE_VAL));
  }
};

struct WriteOptions {
  std::string format;  ///< A GDAL driver; empty follows the extension.
  GDALDataType type = GDT_Float64;
  std::vector<std::string> creation_options;
  std::optional<double> nodata;
};

/// How the raster is cut into files. At most one of the first three is set.
struct TileOptions {
  double size = 0;
  bool follow_sources = false;
  std::string scheme;  ///< A file of polygons.
  bool resume = false;

  [[nodiscard]] bool exist() const { return size > 0 || follow_sources || !scheme.empty(); }
};

/// Independent shots that the raster is compared with.
struct CheckpointOptions {
  std::string path;
  std::string crs;          ///< Of the shots, whatever their file says.
  std::string cover_field;  ///< Each of its values gets figures of its own.
  // As those of ReadOptions.
  std::string layer;
  std::string z_field;
  std::vector<std::string> columns;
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
  std::vector<BandKind> bands;  ///< Of each layer. Empty gives the value, with no name.
  Limits limits;
  ValueOptions values;
  bool reject_outliers = false;
  bool supersede = false;  ///< Whether each source replaces the later ones within its footprint.
  TileOptions tiles;
  CheckpointOptions checkpoints;
  // Files to read, each empty if not given.
  std::string cutline;
  std::string faults;
  std::string breaklines;
  std::string water;
  std::string streams;
  std::string channels;
  /// Not a file: the height of 2D breaklines, or the field that holds it.
  std::string breakline_z;
  // Files to write beside the raster, each empty if not given.
  std::string cliff_lines;
  std::string residuals;
  std::string report;
  std::string preview;
  std::string classified;
  std::string water_outlines;
  bool validate = false;
  std::optional<std::size_t> max_memory;  ///< In bytes.
  int workers = 0;                        ///< Of a local cluster. 0 is one for each core.
  std::string scheduler;
  bool quiet = false;
  bool show_help = false;
  bool show_version = false;
  /// Each flag of a command line with its values. -resume compares them.
  std::vector<std::string> given;

  [[nodiscard]] std::vector<std::string> sources() const {
    std::vector<std::string> all = more_sources;
    all.insert(all.begin(), source);
    return all;
  }
  /// The files of lines and polygons that it reads. Those not given are empty.
  [[nodiscard]] std::vector<std::string> vector_inputs() const {
    return {read.clip.source, cutline,  faults,       breaklines,      water,
            streams,          channels, tiles.scheme, checkpoints.path};
  }
  [[nodiscard]] bool has_band(BandKind kind) const { return std::ranges::count(bands, kind) > 0; }
  [[nodiscard]] bool wants_distances() const {
    return limits.radius || has_band(BandKind::kDistance);
  }
  [[nodiscard]] bool shows_summary() const { return !quiet || !report.empty(); }
  /// The ground, the top and an envelope are meant to pass some of the points by.
  [[nodiscard]] bool honours_points() const {
    return !read.needs_ground() && limits.envelope == Envelope::kNone;
  }
  [[nodiscard]] bool wants_validation() const { return validate || !residuals.empty(); }
  /// Whether it asks for the default method, the only one that need not hold all points at once.
  [[nodiscard]] bool is_adaptive() const {
    return gdal_algorithm.empty() && surface.method == Method::kAdaptive;
  }
};

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "model/model.hpp"
#include "model/outliers.hpp"
#include "options/request.hpp"
#include "support/gdal.hpp"

// These functions print nothing: they warn through GDAL, and throw std::exception with a message
// for the user.
namespace nlpum::plugin {

/// All that Bands makes cells from. That of a stored cloud can travel to an executor.
struct Fitted {
  std::optional<Model> heights;    ///< Empty for one of GDAL's algorithms.
  std::optional<Model> distances;  ///< If a band or a mask needs them.
  Limits limits;
  std::vector<std::vector<Line>> outlines;  ///< The rings of each area that cells must lie in.
};

/// One layer's points, and the raster that they are to fill.
struct Scene {
  Cloud cloud;
  Options options;  ///< With a thread count.
  Grid grid;
  std::string crs_wkt;
  std::vector<Line> cutline;
  std::string name;             ///< Of the layer; empty for text and for points in memory.
  std::size_t points_read = 0;  ///< Before repeated positions were merged.
  /// How many of those stand where an earlier one does. It may be empty until fit_scene().
  std::optional<std::size_t> repeats;
  std::vector<std::string> notes;  ///< What the readers did, for the report.
  std::size_t skipped = 0;         ///< Records that had no usable position or value.
  std::vector<Outlier> outliers;   ///< Those that outliers=reject took out of the cloud.
  std::optional<Fitted> fitted;
};

/// GDAL_NUM_THREADS, or else OpenMP's own count.
int thread_count();

/// Reads the sources and settles the raster's geometry. There is one scene for each band, that of
/// -sql first, and all have the same grid and CRS. With no workspace, all points are held in
/// memory.
///
/// An open dataset as `source` is read in place of request.source. It stays the caller's, and keeps
/// the filters that the caller set, unless -where replaces them.
std::vector<Scene> load_scenes(const Request& request, const Progress& progress = {},
                               GDALDatasetH source = nullptr,
                               const std::shared_ptr<Workspace>& workspace = nullptr);

/// The scene for points in memory, which are clipped and scaled as a file's are. A point whose z is
/// NaN is skipped with a warning; any other that is not finite is an error.
Scene make_scene(const Request& request, std::vector<Point> points);

/// Sets scene.fitted and returns it. The cloud is used up, unless GDAL's algorithm or a validation
/// still needs it.
const Fitted& fit_scene(const Request& request, Scene& scene);

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#pragma once

#include "job/drainage.hpp"
#include "job/envelope.hpp"
#include "job/fit_check.hpp"
#include "job/supersede.hpp"
#include "layout/layout.hpp"
#include "model/open_models.hpp"
#include "model/outliers.hpp"
#include "model/water_layer.hpp"
#include "options/request.hpp"
#include "out_of_core/out_of_core.hpp"
#include "support/gdal.hpp"
#include "value_model/value_fit.hpp"

namespace nlpum::plugin {

/// What became of one layer's points, for the summary and the report.
struct LayerStats {
  std::string name;             ///< Empty for text and for points in memory.
  std::size_t points_read = 0;  ///< Before repeated positions were merged.
  /// How many of those stand where an earlier one does. fit_layer() counts them if this is empty.
  std::optional<std::size_t> repeats;
  std::size_t skipped = 0;  ///< Records that had no usable position or value.
  std::vector<std::string> notes;
  adaptive::Range heights{};        ///< Of the points.
  std::vector<Outlier> outliers{};  ///< Those that outliers=reject took out of the cloud.
  std::optional<FitCheck> fit{};    ///< Only of a raster that is written whole.
  std::optional<Group> group{};     ///< If it is one date or column among several.
  bool is_blank = false;            ///< Whether that has too few points to be fitted.
  ValueStats values{};
  std::vector<Overlap> overlaps{};  ///< Under -supersede, one for each source but the last.
  SurfaceKind surface = SurfaceKind::kPoints;
  /// For the height, the layer of the top if there is one. It has the points and the fit of both.
  std::optional<std::size_t> twin{};

  /// What a line about this layer starts with, in a job of so many layers.
  [[nodiscard]] std::string prefix(std::size_t layers) const {
    return layers > 1 ? name + ": " : "";
  }
};

/// One layer's points, and the options of the surface that is to be fitted to them.
struct LayerJob {
  Cloud cloud;
  Options options;
  LayerStats stats;
  WaterLayer water{};
  std::vector<LayerJob> base{};  ///< For the top and the height, the one job of the ground.
  Guides guides{};
  std::shared_ptr<const ValueSource> values{};  ///< Null grids the values as they are.
  /// In place of `base`: the layer that shows the same ground, and then that layer's fit.
  std::optional<std::size_t> ground_layer{};
  std::optional<Model> fitted_ground{};
};

/// There is one layer for each -l, after that of -sql, and at least one; or one for each group.
/// With a list of surfaces, each of those has a layer for each surface.
struct LoadedJob {
  Layout layout;
  std::vector<LayerJob> layers;
  std::vector<std::string> files;  ///< Those that the sources are made of.
  GroundLabels labels;             ///< Of the first layer.
  std::string date_field{};        ///< One that -by could name, if that was not given.
  std::vector<SourceExtent> sources{};
};

/// GDAL_NUM_THREADS, or else OpenMP's own count.
int thread_count();

/// Runs the stages before the fit: it reads and filters the sources, lays out the raster, and
/// merges repeats and rejects outliers. With no workspace, all points are held in memory.
///
/// An open dataset as `source` is read in place of request.source. It stays the caller's, and keeps
/// the filters that the caller set, unless -where replaces them.
LoadedJob load_job(const Request& request, const Progress& progress = {},
                   GDALDatasetH source = nullptr,
                   const std::shared_ptr<Workspace>& workspace = nullptr);

/// As load_job(), for points in memory. They are clipped and scaled as a file's are.
LoadedJob load_points(const Request& request, PointBatch points);

struct FitOptions {
  Limits limits;
  std::vector<Line> cutline;
  std::vector<Line> footprint;  ///< Empty unless it is the mask.
  Axes axes;
  bool heights = true;  ///< False for one of GDAL's algorithms, which fits nothing.
  bool distances = false;
  bool keep_points = false;
  top::CanopyOptions canopy{};
  Grid grid{};
  GDALDataType cell_type = GDT_Float64;
};

FitOptions fit_options(const Request& request, const Layout& layout);

/// Everything that the cells of one layer are computed from. That of a stored cloud can be sent to
/// workers.
struct LayerModel {
  std::optional<Model> heights;
  std::optional<Model> distances;
  Limits limits;
  std::vector<std::vector<Line>> outlines;  ///< The rings of each area that cells must lie in.
  Axes axes;
  std::optional<Model> base{};  ///< The ground, if `heights` goes through the top of a cloud.
  top::CanopyOptions canopy{};
  WaterLayer water{};
  std::optional<Model> standing{};  ///< The distance to the top's points that stand on the water.
  Drainage drainage{};
  ValueModel values{};
  EnvelopePoints envelope{};

  /// The surface that the value band shows, before bounds and masks.
  [[nodiscard]] std::optional<Surface> open(OpenModels& models) const;
  [[nodiscard]] std::optional<Surface> open(int threads) const;
};

struct FittedLayer {
  LayerModel model;
  LayerJob job;  ///< Its cloud is empty, unless keep_points was set.
};

FittedLayer fit_layer(LayerJob job, const FitOptions& options);

}  // namespace nlpum::plugin

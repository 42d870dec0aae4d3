// SPDX-License-Identifier: MIT
#include "job/layer_job.hpp"

#include <cpl_conv.h>
#include <cpl_multiproc.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "filter/groups.hpp"
#include "filter/known_lines.hpp"
#include "filter/repeats.hpp"
#include "job/canopy_lines.hpp"
#include "job/creases.hpp"
#include "job/surface_layers.hpp"
#include "job/water.hpp"
#include "layout/outline.hpp"
#include "options/combinations.hpp"
#include "options/values.hpp"
#include "support/simd.hpp"
#include "support/text.hpp"
#include "support/threads.hpp"

namespace nlpum::plugin {
namespace {

FootprintUse footprint_use(const Request& request) {
  if (request.limits.mask == MaskKind::kFootprint) return FootprintUse::kMask;
  return request.tiles.exist() ? FootprintUse::kTiles : FootprintUse::kNone;
}

LoadOptions load_options(const Request& request) {
  return {.keep_labels = !request.classified.empty(),
          .footprint = footprint_use(request),
          .keep_sources_apart = request.supersede};
}

LayoutOptions layout_options(const Request& request) {
  const ReadOptions& read = request.read;
  return {.grid = request.grid,
          .cutline = request.cutline,
          .source = request.source.empty() ? "the input" : request.source,
          .crs_is_given = !(request.crs + read.source_crs + read.target_crs).empty(),
          .crs_is_label = !request.crs.empty(),
          .skip_failures = read.skip_failures,
          .z_is_negated = read.z_multiply < 0,
          .values_are_z = read.z_field.empty(),
          .wants_footprint = footprint_use(request) != FootprintUse::kNone};
}

Options surface_options(Options options, const Layout& layout) {
  options.threads = thread_count();
  options.geographic = layout.geographic;
  options.cell_size = std::min(std::abs(layout.grid.x_step), std::abs(layout.grid.y_step));
  return options;
}

struct CleaningOptions {
  Duplicates duplicates = Duplicates::kMean;
  bool reject_outliers = false;
  bool name_layer = false;  ///< Whether notes must say which layer they are about.
};

LayerJob clean_layer(LayerPoints points, Options surface, const CleaningOptions& options) {
  Cloud& cloud = points.cloud;
  LayerStats stats{points.name,   cloud.size(), {}, points.skipped, std::move(points.notes),
                   points.heights};
  stats.group = std::move(points.group);
  // Counting repeats sorts a stored cloud. The fit sorts it anyway, so it counts where it can.
  const bool fit_counts_repeats =
      cloud.workspace() && options.duplicates == Duplicates::kMean && !options.reject_outliers;
  if (!fit_counts_repeats) stats.repeats = merge_repeats(cloud, options.duplicates);
  if (options.reject_outliers) {
    stats.outliers = reject_outliers(cloud, surface);
    stats.notes.push_back((options.name_layer ? stats.name + ": " : "") +
                          "outliers left out: " + std::to_string(stats.outliers.size()));
  }
  return {std::move(cloud), std::move(surface), std::move(stats)};
}

LayerJob blank_layer(LayerPoints points) {
  LayerStats stats{points.name,    points.cloud.size(),     0,
                   points.skipped, std::move(points.notes), points.heights};
  stats.group = std::move(points.group);
  stats.is_blank = true;
  return {{}, {}, std::move(stats)};
}

LoadedJob prepare_layers(const Request& request, const KnownLines& lines, const WaterSource& water,
                         std::vector<LayerPoints> bands, const std::vector<std::string>& paths,
                         const ReadJob& read) {
  std::vector<std::vector<Overlap>> overlaps;
  for (LayerPoints& band : bands) {
    if (band.grouping.exists()) check_combinations(request, true);
    overlaps.push_back(supersede(band, request.surface.adaptive.noise, thread_count()));
  }
  LoadedJob job{
      lay_out(layout_options(request), bands), {}, bands[0].files, std::move(bands[0].labels)};
  job.date_field = bands[0].grouping.date_field;
  job.sources = std::move(bands[0].sources);
  if (bands[0].grouping.exists()) bands = split_groups(std::move(bands[0]), thread_count());
  overlaps.resize(bands.size());
  const CleaningOptions cleaning{request.duplicates, request.reject_outliers, bands.size() > 1};
  const HeightUnits units = bands[0].source_units;
  const auto values = std::make_shared<const ValueSource>(request, job.layout, paths, read);
  const auto prepare = [&](LayerPoints points) {
    Options surface = surface_options(request.surface, job.layout);
    Guides guides = lines.add_to(surface, points.cloud, job.layout.crs_wkt, units);
    LayerJob layer = clean_layer(std::move(points), std::move(surface), cleaning);
    layer.guides = std::move(guides);
    layer.values = values;
    return layer;
  };
  for (LayerPoints& band : bands) {
    if (band.group && band.cloud.size() < kLeastInGroup) {
      job.layers.push_back(blank_layer(std::move(band)));
      continue;
    }
    const SettledWater waters = water.settle(band, job.layout, thread_count());
    LayerPoints base;
    base.cloud = std::exchange(band.base, {});
    base.name = band.name;
    const auto number = static_cast<std::size_t>(&band - bands.data());
    LayerJob layer = prepare(std::move(band));
    layer.stats.overlaps = std::move(overlaps[number]);
    layer.water = request.read.needs_top() ? waters.all : waters.without_beds;
    if (base.cloud.size() > 0) {
      base.heights = base.cloud.extent().heights;
      layer.base.push_back(prepare(std::move(base)));
      layer.base[0].water = waters.without_beds;
    }
    add_surfaces(request, std::move(layer), job.layers);
  }
  return job;
}

}  // namespace

int thread_count() {
  constexpr int kMostThreads = 1024;
  const std::string setting = CPLGetConfigOption("GDAL_NUM_THREADS", "");
  if (setting.empty()) return team_size(0);
  if (lower_case(setting) == "all_cpus") return CPLGetNumCPUs();
  try {
    return whole_number(setting, 1, kMostThreads);
  } catch (const std::invalid_argument& error) {
    throw std::invalid_argument(std::string("GDAL_NUM_THREADS, if not ALL_CPUS: ") + error.what());
  }
}

LoadedJob load_job(const Request& request, const Progress& progress, GDALDatasetH source,
                   const std::shared_ptr<Workspace>& workspace) {
  check_combinations(request);
  limit_simd();
  const KnownLines lines(request);
  const WaterSource water(request);
  std::vector<std::string> paths = request.sources();
  if (source != nullptr) paths[0] = GDALGetDescription(source);
  if (source != nullptr && paths[0].empty()) paths[0] = "the source";
  if (request.supersede && paths.size() == 1)
    warn(
        "-supersede has only one source, so nothing is replaced; name each survey, the best first");
  ReadJob job{"", request.read, thread_count(), progress, source};
  job.options.find_water &= request.gdal_algorithm.empty();
  job.options.follow_lines = request.is_adaptive();
  return prepare_layers(request, lines, water,
                        read_sources(paths, job, crs_of_flag("-a_srs", request.crs), workspace,
                                     load_options(request)),
                        paths, job);
}

LoadedJob load_points(const Request& request, PointBatch points) {
  check_combinations(request);
  if (!points.noise.empty() && !request.is_adaptive())
    throw std::invalid_argument(
        "a noise for each point needs the default method; leave out method");
  limit_simd();
  const KnownLines lines(request);
  const WaterSource water(request);
  ReadJob job{"", request.read, thread_count()};
  job.options.find_water &= request.gdal_algorithm.empty();
  return prepare_layers(request, lines, water,
                        take_points(std::move(points), job, crs_of_flag("-a_srs", request.crs),
                                    {.footprint = footprint_use(request)}),
                        {}, job);
}

FitOptions fit_options(const Request& request, const Layout& layout) {
  return {.limits = request.limits,
          .cutline = layout.cutline,
          .footprint =
              request.limits.mask == MaskKind::kFootprint ? layout.footprint : std::vector<Line>(),
          .axes = layout.axes,
          .heights = request.gdal_algorithm.empty(),
          .distances = request.wants_distances() || !request.channels.empty(),
          .keep_points = request.wants_validation() || !request.gdal_algorithm.empty(),
          .canopy = {.z_is_depth = layout.axes.z_is_depth,
                     .geographic = layout.geographic,
                     .metres = layout.geographic ? kMetresPerDegree : layout.axes.metres},
          .grid = layout.grid,
          .cell_type = request.write.type};
}

std::optional<Surface> LayerModel::open(OpenModels& models) const {
  if (!heights) return std::nullopt;
  const int threads = models.threads();
  const Surface land =
      drainage.apply(values.apply(models.heights(*heights), threads), distances, threads);
  const std::shared_ptr<const water::Waters> waters = water.exists() ? water.open() : nullptr;
  if (!base) return waters ? SurfaceFactory::flattened(land, waters) : land;
  return SurfaceFactory::canopy(
      land, models.heights(*base), models.distances(distances.value()), canopy, waters,
      standing ? std::optional(models.distances(*standing)) : std::nullopt);
}

std::optional<Surface> LayerModel::open(int threads) const {
  OpenModels models(threads);
  return open(models);
}

FittedLayer fit_layer(LayerJob job, const FitOptions& options) {
  LayerModel model{{}, {}, options.limits, {}, options.axes, {}, options.canopy};
  if (!options.heights) job.base.clear();
  model.canopy.is_height = job.stats.surface == SurfaceKind::kHeight;
  model.base = job.fitted_ground;
  const bool has_base = model.base || !job.base.empty();
  model.envelope =
      EnvelopePoints(job.cloud, options.limits.envelope, options.cell_type, job.options.geographic);
  ValueFit values =
      job.values ? fit_values(*job.values, job.stats.name, job.cloud, job.options, model.limits)
                 : ValueFit();
  job.stats.values = std::move(values.stats);
  add_creases(job.guides.creases, job.cloud, job.options);
  for (LayerJob& base : job.base) add_creases(base.guides.creases, base.cloud, base.options);
  for (LayerJob& base : job.base) share_breaklines(job, base, options.axes);
  if (!options.cutline.empty()) model.outlines.push_back(options.cutline);
  if (!options.footprint.empty()) model.outlines.push_back(options.footprint);
  if (options.limits.mask == MaskKind::kHull) model.outlines.push_back({convex_hull(job.cloud)});
  if (options.distances || has_base) model.distances = Model::distances(job.cloud, job.options);
  model.water = job.water;
  if (job.water.exists() && has_base) {
    Cloud standing = standing_on(job.water, job.cloud);
    if (standing.size() > 0) model.standing = Model::distances(std::move(standing), job.options);
  }
  if (options.heights) {
    const std::optional<Model> sections = fit_sections(job.guides, job.cloud, job.options);
    if (!values.parts.empty() && !options.keep_points) job.cloud = {};
    model.heights =
        !values.parts.empty()
            ? values.grid_parts()
            : Model::heights(options.keep_points ? job.cloud : std::exchange(job.cloud, {}),
                             job.options);
    model.values = std::move(values.model);
    if (!job.stats.repeats) job.stats.repeats = model.heights->repeats();
    model.drainage = settle_drainage(
        job.guides, {*model.heights, model.distances, sections, model.water}, job.options,
        {options.grid, job.guides.surveyed, options.axes.z_is_depth}, job.stats.notes);
  }
  for (LayerJob& base : job.base)
    model.base = Model::heights(std::exchange(base.cloud, {}), base.options);
  return {std::move(model), std::move(job)};
}

}  // namespace nlpum::plugin

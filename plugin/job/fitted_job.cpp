// SPDX-License-Identifier: MIT
#include "job/fitted_job.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "filter/repeats.hpp"
#include "job/band_set.hpp"
#include "job/raster_shape.hpp"
#include "read/common/blocks_in_order.hpp"
#include "write/cells.hpp"

namespace nlpum::plugin {
namespace {

constexpr std::size_t kMostOpenGroups = 8;
/// What a thread may hold of one layer's cells, while it waits for its turn at the sink.
constexpr double kMostWaitingBytes = 32 << 20;

/// The tiles of one layer.
struct RenderedLayer {
  struct Tile {
    int band;
    Window window;
    std::vector<double> cells;
  };

  std::size_t layer = 0;
  std::vector<Tile> tiles;
  std::vector<std::string> warnings;
};

void bring_into_memory(LayerJob& job, Duplicates duplicates, int threads) {
  std::vector<Slice> slices;
  for (const Part& part : job.cloud.parts()) slices.push_back(part.slice);
  job.cloud = Cloud(slices.empty() ? job.cloud.take_held() : load(slices), threads);
  if (!job.stats.repeats) job.stats.repeats = merge_repeats(job.cloud, duplicates);
}

}  // namespace

FittedJob::FittedJob(Request request, LoadedJob job, std::shared_ptr<Workspace> workspace)
    : request_(std::move(request)),
      workspace_(std::move(workspace)),
      shape_(shape_of(request_, job)),
      layout_(std::move(job.layout)),
      format_(cell_format(request_)),
      rendering_{layout_.grid, band_kinds(request_), request_.gdal_algorithm, thread_count(),
                 workspace_.get()},
      date_field_(std::move(job.date_field)) {
  layers_.reserve(job.layers.size());
  for (LayerJob& layer : job.layers) {
    if (layer.stats.is_blank && !format_.nodata) format_.nodata = default_nodata(format_.type);
    hint_at_dates(layer.stats);
    LayerStats stats = layer.stats;
    layers_.push_back({std::move(stats), std::move(layer)});
  }
}

void FittedJob::hint_at_dates(const LayerStats& layer) {
  if (date_field_.empty() || request_.duplicates != Duplicates::kMean ||
      3 * layer.repeats.value_or(0) < std::max<std::size_t>(layer.points_read, 1))
    return;
  const std::string field = std::exchange(date_field_, {});
  warn(
      "the stations repeat, so the values of all their dates are averaged; for a band for each, "
      "give -by " +
      (field.find(' ') == std::string::npos ? field : '"' + field + '"'));
}

FittedLayer FittedJob::fit_job(std::size_t layer, LayerJob job) {
  if (job.stats.is_blank) return {{}, std::move(job)};
  // The points are moved, to spare a copy, so a failure cannot be retried.
  if (job.cloud.size() == 0) throw std::runtime_error("an earlier read failed; open it again");
  FitOptions options = fit_options(request_, layout_);
  if (const std::string unit = unit_of(request_, layout_, job.stats); unit != layout_.z_unit)
    options.axes.z_scale = axes_of(layout_.crs_wkt, units_named(unit), layout_.geographic).z_scale;
  const int threads = job.options.threads;
  const bool checks =
      inspect_ && options.heights && (request_.shows_summary() || request_.honours_points());
  const CheckedPoints checked = checks ? choose_checked_points(job.cloud) : CheckedPoints();
  FittedLayer fitted = fit_layer(std::move(job), options);
  if (checks)
    fitted.job.stats.fit = check_fit(fitted.model.values, fitted.model.heights->open(threads),
                                     fitted.job.options, checked);
  layers_[layer].stats = fitted.job.stats;
  if (!fitted.job.stats.group) hint_at_dates(fitted.job.stats);
  return fitted;
}

FittedLayer FittedJob::copy_twin(std::size_t layer) {
  LayerStats& own = layers_[layer].stats;
  FittedLayer copy = fit(own.twin.value());
  LayerStats& stats = copy.job.stats;
  std::tie(stats.name, stats.notes, stats.surface, stats.twin) =
      std::tie(own.name, own.notes, own.surface, own.twin);
  own = stats;
  copy.model.canopy.is_height = true;
  return copy;
}

const FittedLayer& FittedJob::fit(std::size_t layer) {
  std::optional<FittedLayer>& fitted = layers_.at(layer).fitted;
  if (!fitted) {
    LayerJob job = std::exchange(layers_[layer].job, {});
    if (job.ground_layer) job.fitted_ground = fit(*job.ground_layer).model.heights;
    fitted = stats(layer).twin ? copy_twin(layer) : fit_job(layer, std::move(job));
    if (inspect_ && !fitted->job.stats.is_blank) inspect_(layer, *fitted);
  }
  return *fitted;
}

const Bands* FittedJob::open(std::size_t layer) {
  Layer& wanted = layers_.at(layer);
  if (wanted.stats.is_blank) return nullptr;
  if (wanted.bands) return &*wanted.bands;
  if (!wanted.stats.group || wanted.fitted)
    return &wanted.bands.emplace(fit(layer).model, rendering_.threads);
  if (opened_.size() == kMostOpenGroups) {
    layers_[opened_.front()].bands.reset();
    opened_.pop_front();
  }
  // The points stay, for when the layer is needed again.
  const Bands& bands = wanted.bands.emplace(fit_job(layer, wanted.job).model, rendering_.threads);
  opened_.push_back(layer);
  return &bands;
}

std::vector<double> FittedJob::render(int band, const Grid& grid, const Window& window) {
  const Bands* bands = open(layer_of(band));
  return bands != nullptr ? bands->render(kind_of(band), grid, window) : blank_cells(window);
}

std::vector<double> FittedJob::evaluate(int band, std::span<const double> x,
                                        std::span<const double> y) {
  const Bands* bands = open(layer_of(band));
  return bands != nullptr ? bands->evaluate(kind_of(band), x, y)
                          : std::vector<double>(x.size(), NAN);
}

void FittedJob::share() {
  for (std::size_t i = 0; i < layers_.size(); ++i) {
    if (!stats(i).is_blank) layers_[i].shared = workspace_->broadcast(fit(i).model);
  }
}

RenderWindow FittedJob::task(int band, const Window& window) const {
  return {layers_.at(layer_of(band)).shared, kind_of(band), layout_.grid, window};
}

/// Fits the layer on `threads` threads, if that is still to be done.
FittedLayer FittedJob::take_fitted(std::size_t layer, int threads) {
  Layer& taken = layers_[layer];
  if (!taken.fitted && taken.stats.group && !taken.stats.is_blank) {
    taken.job.options.threads = threads;
    // One date may fit in memory though all of them together do not.
    if (!workspace_ || !taken.job.cloud.workspace() ||
        taken.job.cloud.size() <= workspace_->budget().held_points)
      bring_into_memory(taken.job, request_.duplicates, threads);
  }
  fit(layer);
  return std::exchange(taken.fitted, {}).value();
}

/// Whether each thread can have a layer of its own. On a small raster that keeps them far busier
/// than the few tiles of one band would.
bool FittedJob::suits_threads() const {
  const auto threads = static_cast<std::size_t>(rendering_.threads);
  if (!has_groups() || threads < 2 || layers_.size() < threads || !workspace_ ||
      workspace_->has_executor())
    return false;
  const Budget& budget = workspace_->budget();
  const double bytes = static_cast<double>(layout_.grid.columns) * layout_.grid.rows *
                       static_cast<double>(rendering_.kinds.size() * sizeof(double));
  const double room = static_cast<double>(budget.room) / static_cast<double>(2 * threads);
  return bytes <= std::min(kMostWaitingBytes, room) &&
         std::ranges::all_of(layers_, [&](const Layer& layer) {
           return !layer.fitted && 2 * threads * layer.job.cloud.size() <= budget.held_points;
         });
}

void FittedJob::stream_on_threads(const BandSink& sink) {
  RenderOptions alone = rendering_;
  alone.threads = 1;
  std::size_t next = 0;
  // Only the caller's thread has the caller's error handler.
  std::vector<std::string> warnings;
  read_blocks_in_order<RenderedLayer>(
      rendering_.threads,
      [&](RenderedLayer& rendered) {
        rendered = {next++, {}, {}};
        return rendered.layer < layers_.size();
      },
      [&](RenderedLayer& rendered) {
        const WarningCatcher catcher(rendered.warnings);
        render_layer(take_fitted(rendered.layer, 1),
                     static_cast<int>(rendered.layer * alone.kinds.size()), alone,
                     [&](int band, const Window& tile, std::span<const double> cells) {
                       rendered.tiles.push_back({band, tile, {cells.begin(), cells.end()}});
                       return true;
                     });
      },
      [&](RenderedLayer& rendered) {
        const WarningCatcher catcher(rendered.warnings);
        for (const auto& [band, window, cells] : rendered.tiles) {
          if (!sink(band, window, cells)) throw std::runtime_error("cancelled");
        }
        for (const std::string& warning : rendered.warnings) {
          if (std::ranges::count(warnings, warning) == 0) warnings.push_back(warning);
        }
      });
  std::ranges::for_each(warnings, warn);
}

std::vector<LayerModel> FittedJob::take_models() {
  std::vector<LayerModel> models;
  for (std::size_t i = 0; i < layers_.size(); ++i) models.push_back(fit(i).model);
  for (Layer& layer : layers_) layer.fitted.reset();
  return models;
}

void FittedJob::stream(const BandSink& sink) {
  if (request_.read.surfaces.size() > 1 && request_.gdal_algorithm.empty())
    return render_together(take_models(), rendering_, sink);
  if (suits_threads()) return stream_on_threads(sink);
  for (Layer& layer : layers_) {
    if (layer.fitted && layer.fitted->model.heights) layer.fitted->job.cloud = {};
  }
  for (std::size_t i = 0; i < layers_.size(); ++i) {
    render_layer(take_fitted(i, rendering_.threads), static_cast<int>(i * rendering_.kinds.size()),
                 rendering_, sink);
  }
}

}  // namespace nlpum::plugin

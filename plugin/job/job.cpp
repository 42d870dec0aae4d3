// SPDX-License-Identifier: MIT
#include "job/job.hpp"

#include <cpl_error.h>

#include <chrono>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "job/bands.hpp"
#include "job/classified_file.hpp"
#include "job/outputs.hpp"
#include "job/render.hpp"
#include "job/report.hpp"
#include "layout/grid_layout.hpp"
#include "nlpum/surface.hpp"
#include "support/text.hpp"
#include "write/cells.hpp"
#include "write/preview/preview.hpp"
#include "write/raster_format.hpp"
#include "write/raster_writer.hpp"
#include "write/vector_file.hpp"

namespace nlpum::plugin {
namespace {

// Where each stage ends on the progress bar. The bar says "done" at 1, so it gets there only
// when the files are in place.
constexpr double kRead = 0.1;
constexpr double kReadyToCopy = 0.7;
constexpr double kWritten = 0.99;

Progress between(const Progress& whole, double from, double to) {
  return [&whole, from, to](double done) { return !whole || whole(std::lerp(from, to, done)); };
}

/// Reports each stage's time under CPL_DEBUG=NLPUM. The speed benchmark reads these lines.
class Stopwatch {
 public:
  void lap(const char* stage) {
    const Clock::time_point now = Clock::now();
    CPLDebug("NLPUM", "%s: %.6f s", stage, std::chrono::duration<double>(now - start_).count());
    start_ = now;
  }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

RasterShape shape_of(const Request& request, const LoadedJob& job) {
  const std::vector<std::string> names = band_descriptions(request, job.layers);
  RasterShape shape{job.layout.grid, static_cast<int>(names.size()), job.layout.crs_wkt, names};
  const std::vector<BandKind> kinds = band_kinds(request);
  for (std::size_t i = 0; i < names.size(); ++i)
    shape.units.push_back(band_unit(kinds[i % kinds.size()], job.layout.z_unit));
  return shape;
}

std::vector<FittedLayer> fit_layers(std::vector<LayerJob> jobs, const FitOptions& options) {
  std::vector<FittedLayer> layers;
  layers.reserve(jobs.size());
  for (LayerJob& job : jobs) {
    const CheckedPoints checked =
        options.heights ? choose_checked_points(job.cloud) : CheckedPoints();
    auto& [model, fitted] = layers.emplace_back(fit_layer(std::move(job), options));
    if (model.heights)
      fitted.stats.fit =
          check_fit(model.values, model.heights->open(thread_count()), fitted.options, checked);
  }
  return layers;
}

void warn_of_misses(std::span<const FittedLayer> layers) {
  for (const FittedLayer& layer : layers) {
    const LayerStats& stats = layer.job.stats;
    if (stats.fit && !stats.fit->warning.empty())
      warn(stats.prefix(layers.size()) + stats.fit->warning);
  }
}

/// Points that are all 0 had their warning when they were read.
void warn_of_zeros(const Summary& summary, const std::vector<BandKind>& kinds) {
  for (std::size_t i = 0; i < summary.bands.size(); ++i) {
    const adaptive::Range& cells = summary.bands[i].cells;
    const LayerStats& stats = summary.layers[i / kinds.size()].stats;
    if (kinds[i % kinds.size()] != BandKind::kValue || cells.low != 0 || cells.high != 0 ||
        stats.heights.farthest(0) == 0)
      continue;
    warn(stats.prefix(summary.layers.size()) +
         "every cell is 0, though the points are not; check -ot, min, max and the extent");
  }
}

/// Predicts each point from the others, and writes the residuals if there is a file for them.
std::vector<ValidationFigures> validate(std::span<const FittedLayer> layers, const Request& request,
                                        const Staging* residual_file, const std::string& crs_wkt) {
  const ValidationOptions options{
      .every_point = residual_file != nullptr,
      .mark_outliers = residual_file != nullptr && !request.reject_outliers,
      .withhold_stretches = request.validate || !request.report.empty()};
  std::vector<ValidationFigures> figures;
  std::vector<Residuals> residuals;
  for (const FittedLayer& layer : layers) {
    Validation validation(layer, options);
    figures.push_back(validation.figures());
    residuals.emplace_back(
        [all = std::move(validation)](const Validation::Use& use) { all.for_each(use); });
  }
  if (residual_file != nullptr) write_residuals(*residual_file, crs_wkt, residuals);
  return figures;
}

/// All but the bands, which are not written yet. `figures` is empty, or is of each layer.
Summary summarise(const Layout& layout, std::span<const FittedLayer> layers,
                  std::span<const ValidationFigures> figures) {
  Summary summary{layout.grid, layout.geographic};
  for (const FittedLayer& layer : layers) summary.layers.push_back({layer.job.stats});
  for (std::size_t i = 0; i < figures.size(); ++i) summary.layers[i].validation = figures[i];
  return summary;
}

/// Renders the layers into the raster, and writes the cliff lines and the preview of the first.
/// Returns the raster if its format is MEM.
Dataset write_cells(std::vector<FittedLayer> layers, const RenderOptions& options,
                    const Layout& layout, const Outputs& outputs, RasterWriter& writer,
                    const std::string& masks, const Progress& progress) {
  const bool is_ours = options.gdal_algorithm.empty();
  std::vector<CliffLine> cliffs;
  if ((outputs.cliff_lines || outputs.preview) && is_ours &&
      layers[0].job.options.method == Method::kAdaptive) {
    cliffs = layers[0].model.open(options.threads).value().cliff_lines();
  }
  std::optional<Preview> preview;
  if (outputs.preview) preview.emplace(layout.grid, layout.geographic, writer.options().nodata);
  const auto value = std::ranges::find(options.kinds, BandKind::kValue);
  const auto shown_band = value == options.kinds.end() ? 0 : value - options.kinds.begin();

  CellWatch watch(writer.options());
  const double total = static_cast<double>(layout.grid.columns) * layout.grid.rows *
                       static_cast<double>(layers.size() * options.kinds.size());
  const Progress rendering = between(progress, kRead, writer.copies() ? kReadyToCopy : kWritten);
  double written = 0;
  render_layers(std::move(layers), options,
                [&](int band, const Window& tile, std::span<const double> cells) {
                  writer.write(band, tile, cells);
                  if (preview && band == shown_band) preview->add(tile, cells);
                  if (is_ours)
                    watch.look_at(cells);  // GDAL's algorithms write the nodata value on purpose.
                  written += static_cast<double>(cells.size());
                  return rendering(written / total);
                });
  watch.warn_if_seen();
  if (is_ours) watch.warn_if_all_blank(masks);
  if (outputs.cliff_lines) write_cliff_file(*outputs.cliff_lines, cliffs, layout.crs_wkt);
  if (preview) preview->write(*outputs.preview, cliffs);
  return writer.finish(between(progress, kReadyToCopy, kWritten));
}

/// Null for a method that needs all the points in memory.
std::shared_ptr<Workspace> workspace_for(const Request& request, Executor* executor) {
  if (request.is_adaptive()) return std::make_shared<Workspace>(request, thread_count(), executor);
  if (executor != nullptr) {
    warn(
        "only the default method can be shared out, so this process holds all the points and "
        "does all the work");
  }
  return nullptr;
}

struct Outcome {
  Summary summary;
  GDALDriverH driver = nullptr;
  Dataset in_memory;
};

Outcome run(const Request& request, GDALDatasetH source, const Progress& progress,
            Executor* executor) {
  const Outputs outputs = prepare_outputs(request);
  const std::shared_ptr<Workspace> workspace = workspace_for(request, executor);
  Stopwatch stopwatch;

  LoadedJob job = load_job(request, between(progress, 0, kRead), source, workspace);
  const Layout& layout = job.layout;
  stopwatch.lap("read");

  check_raster_size(layout.grid.columns, layout.grid.rows);
  const RasterShape shape = shape_of(request, job);
  const std::vector<std::string> inputs = protected_files(request, job.files);
  try_format(outputs.driver, request.destination, shape, cell_format(request), inputs);
  RasterWriter writer(outputs.driver, outputs.raster.get(), shape, cell_format(request));

  if (outputs.classified) write_classified(*outputs.classified, request, job.labels);
  job.labels = {};
  if (outputs.water_outlines)
    write_water_file(*outputs.water_outlines, job.layers[0].water.open()->model(), layout.crs_wkt);

  std::vector<FittedLayer> layers = fit_layers(std::move(job.layers), fit_options(request, layout));
  // The ground and the top of a cloud are meant to pass some of its points by.
  if (request.read.surface == SurfaceKind::kPoints) warn_of_misses(layers);
  stopwatch.lap("index and regions");

  std::vector<ValidationFigures> figures;
  if (request.wants_validation()) {
    figures = validate(layers, request, outputs.residuals.get(), layout.crs_wkt);
  }
  Summary summary = summarise(layout, layers, figures);

  const RenderOptions rendering{layout.grid, band_kinds(request), request.gdal_algorithm,
                                thread_count(), workspace.get()};
  Dataset in_memory = write_cells(std::move(layers), rendering, layout, outputs, writer,
                                  mask_names(request), progress);
  for (std::size_t i = 0; i < shape.names.size(); ++i)
    summary.bands.push_back({shape.names[i], writer.ranges()[i]});
  // Bare ground has no height.
  if (request.read.surface != SurfaceKind::kHeight) warn_of_zeros(summary, band_kinds(request));
  if (outputs.report) write_report(*outputs.report, request, layout, summary);
  outputs.commit(inputs);
  stopwatch.lap("fit, blend and write");
  if (progress) progress(1);
  return {std::move(summary), outputs.driver, std::move(in_memory)};
}

}  // namespace

Summary grid_to_file(const Request& request, const Progress& progress, Executor* executor) {
  return run(request, nullptr, progress, executor).summary;
}

Dataset grid_to_dataset(const Request& request, GDALDatasetH source, const Progress& progress,
                        Summary* summary) {
  Outcome outcome = run(request, source, progress, nullptr);
  if (summary != nullptr) *summary = std::move(outcome.summary);
  if (outcome.in_memory) return std::move(outcome.in_memory);
  const auto reopen = [&](unsigned access) {
    return Dataset(GDALOpenEx(request.destination.c_str(), GDAL_OF_RASTER | access, nullptr,
                              nullptr, nullptr));
  };
  if (writes_tiles(outcome.driver)) {
    const ErrorTrap ignored;
    if (Dataset raster = reopen(GDAL_OF_UPDATE)) return raster;
  }
  const ErrorTrap trap;
  Dataset raster = reopen(GDAL_OF_READONLY | GDAL_OF_VERBOSE_ERROR);
  trap.check(request.destination + " was written, but cannot be opened", raster != nullptr);
  return raster;
}

}  // namespace nlpum::plugin

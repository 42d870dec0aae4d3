// SPDX-License-Identifier: MIT
#include "job/job.hpp"

#include <cpl_error.h>

#include <chrono>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "job/bands.hpp"
#include "job/checkpoints.hpp"
#include "job/classified_file.hpp"
#include "job/far_outside.hpp"
#include "job/fitted_job.hpp"
#include "job/outputs.hpp"
#include "job/report.hpp"
#include "job/tiled_output.hpp"
#include "layout/grid_layout.hpp"
#include "nlpum/surface.hpp"
#include "support/text.hpp"
#include "write/cells.hpp"
#include "write/format_quirks.hpp"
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

/// Of many dates, only the first few get a warning each.
void warn_of_misses(const FittedJob& job) {
  constexpr std::size_t kMostOfGroups = 3;
  std::size_t count = 0;
  for (std::size_t i = 0; i < job.layer_count(); ++i) {
    const LayerStats& stats = job.stats(i);
    if (!stats.fit || stats.fit->warning.empty()) continue;
    if (!job.has_groups() || ++count <= kMostOfGroups)
      warn(stats.prefix(job.layer_count()) + stats.fit->warning);
  }
  if (count > kMostOfGroups) {
    warn("further bands that miss a point so: " + std::to_string(count - kMostOfGroups) +
         "; -report lists the largest miss of each");
  }
}

/// Points that are all 0 had their warning when they were read, and bare ground has no height.
void warn_of_zeros(const Summary& summary, const std::vector<BandKind>& kinds) {
  for (std::size_t i = 0; i < summary.bands.size(); ++i) {
    const adaptive::Range& cells = summary.bands[i].cells;
    const LayerStats& stats = summary.layers[i / kinds.size()].stats;
    if (kinds[i % kinds.size()] != BandKind::kValue || cells.low != 0 || cells.high != 0 ||
        stats.heights.farthest(0) == 0 || stats.surface == SurfaceKind::kHeight)
      continue;
    warn(stats.prefix(summary.layers.size()) +
         "every cell is 0, though the points are not; check -ot, min, max and the extent");
  }
}

/// What predicting each point from the others gave, for each layer.
struct Validations {
  std::vector<std::optional<ValidationFigures>> figures;
  std::vector<Residuals> residuals;  ///< Only for a file. They refer to the fitted layers.
};

/// Makes the job check each layer as it is fitted, and validate it if that was asked for.
void check_layers(FittedJob& job, const Request& request, Validations& validations) {
  const bool has_file = !request.residuals.empty();
  const ValidationOptions options{
      .every_point = has_file,
      .mark_outliers = has_file && !request.reject_outliers,
      .withhold_stretches = request.validate || !request.report.empty()};
  validations.figures.resize(job.layer_count());
  validations.residuals.assign(job.layer_count(), [](const Validation::Use& /*use*/) {});
  job.check_fits([&request, &validations, options](std::size_t i, const FittedLayer& layer) {
    if (!request.wants_validation()) return;
    Validation validation(layer, options);
    validations.figures[i] = validation.figures();
    if (!options.every_point) return;
    validations.residuals[i] = [all = std::move(validation)](const Validation::Use& use) {
      all.for_each(use);
    };
  });
}

/// What the cells came to.
struct Written {
  std::vector<adaptive::Range> ranges;  ///< Of each band.
  Dataset in_memory{};                  ///< The raster, if its format is MEM.
  std::optional<TileCounts> tiles{};
};

Summary summarise(const FittedJob& job, const Validations& validations, const Written& written) {
  Summary summary{job.layout().grid, job.layout().geographic};
  for (std::size_t i = 0; i < job.layer_count(); ++i)
    summary.layers.push_back({job.stats(i), validations.figures[i]});
  for (int i = 0; i < job.shape().bands; ++i)
    summary.bands.push_back({job.shape().names[i], written.ranges[i]});
  summary.tiles = written.tiles;
  return summary;
}

/// The band of the first layer that -preview draws.
int shown_band(const FittedJob& job) {
  const auto value = std::ranges::find(job.kinds(), BandKind::kValue);
  return value == job.kinds().end() ? 0 : static_cast<int>(value - job.kinds().begin());
}

/// Renders the layers into one raster. `show`, if given, gets the cells of shown_band().
Written write_raster(FittedJob& job, const Request& request, RasterWriter& writer,
                     Checkpoints& checkpoints, const Progress& progress, const TileSink& show) {
  const Grid& grid = job.layout().grid;
  const bool is_ours = request.gdal_algorithm.empty();
  CellWatch watch(writer.options());
  const double total = static_cast<double>(grid.columns) * grid.rows * job.shape().bands;
  const Progress rendering = between(progress, kRead, writer.copies() ? kReadyToCopy : kWritten);
  double written = 0;
  job.stream([&](int band, const Window& tile, std::span<const double> cells) {
    writer.write(band, tile, cells);
    checkpoints.look_at(band, tile, cells, writer.options());
    if (show && band == shown_band(job)) show(tile, cells);
    if (is_ours) watch.look_at(cells);  // GDAL's algorithms write the nodata value on purpose.
    written += static_cast<double>(cells.size());
    return rendering(written / total);
  });
  watch.warn_if_seen();
  if (is_ours) watch.warn_if_all_blank(mask_names(request));
  return {writer.ranges(), writer.finish(between(progress, kReadyToCopy, kWritten))};
}

/// Lets `write` write the cells, and writes the cliff lines and the preview of the first layer.
Written write_with_pictures(FittedJob& job, const Request& request, const Outputs& outputs,
                            const std::function<Written(const TileSink& show)>& write) {
  const Layout& layout = job.layout();
  std::vector<CliffLine> cliffs;
  if ((outputs.cliff_lines || outputs.preview) && request.is_adaptive())
    cliffs = job.fit(0).model.open(thread_count()).value().cliff_lines();
  if (outputs.cliff_lines) write_cliff_file(*outputs.cliff_lines, cliffs, layout.crs_wkt);
  if (!outputs.preview) return write({});
  Preview preview(layout.grid, layout.geographic,
                  suit_to_format(outputs.driver, job.format()).nodata);
  Written written = write([&](const Window& tile, std::span<const double> cells) {
    preview.add(tile, cells);
    return true;
  });
  preview.write(*outputs.preview, cliffs);
  return written;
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
  std::optional<TileFolder> folder;
  if (request.tiles.exist()) folder.emplace(request);
  const Outputs outputs = prepare_outputs(request);
  Checkpoints checkpoints(request);
  const std::shared_ptr<Workspace> workspace = workspace_for(request, executor);
  Stopwatch stopwatch;

  LoadedJob loaded = load_job(request, between(progress, 0, kRead), source, workspace);
  stopwatch.lap("read");
  checkpoints.place(loaded.layout);

  check_raster_size(loaded.layout.grid.columns, loaded.layout.grid.rows, folder.has_value());
  const std::vector<std::string> inputs = protected_files(request, loaded.files);
  protect_older_survey(request, loaded.layout.grid);
  if (folder) plan_tiles(*folder, loaded, inputs);
  const std::optional<double> far_outside = share_far_outside(request, loaded);
  GroundLabels labels = std::move(loaded.labels);
  const WaterLayer water = loaded.layers[0].water;
  FittedJob job(request, std::move(loaded), workspace);
  const Layout& layout = job.layout();
  std::optional<RasterWriter> writer;
  if (folder) {
    try_tile_format(*folder, job, outputs.driver);
  } else {
    try_format(outputs.driver, request.destination, job.shape(), job.format(), inputs);
    writer.emplace(outputs.driver, outputs.raster.get(), job.shape(), job.format());
  }

  if (outputs.classified) write_classified(*outputs.classified, request, labels);
  labels = {};
  if (outputs.water_outlines)
    write_water_file(*outputs.water_outlines, water.open()->model(), layout.crs_wkt);

  Validations validations;
  check_layers(job, request, validations);
  // Many dates are fitted as they are written, so that only a few are held at once.
  if (!job.has_groups() || outputs.residuals) {
    for (std::size_t i = 0; i < job.layer_count(); ++i) job.fit(i);
  }
  stopwatch.lap("index and regions");
  if (outputs.residuals) write_residuals(*outputs.residuals, layout.crs_wkt, validations.residuals);
  validations.residuals.clear();

  Written written = write_with_pictures(job, request, outputs, [&](const TileSink& show) {
    if (writer) return write_raster(job, request, *writer, checkpoints, progress, show);
    auto [counts, ranges] = write_tiles(*folder, job, outputs.driver, workspace.get(),
                                        between(progress, kRead, kWritten), shown_band(job), show);
    return Written{std::move(ranges), nullptr, std::move(counts)};
  });
  Summary summary = summarise(job, validations, written);
  summary.share_far_outside = far_outside;
  summary.checkpoints =
      folder ? checkpoints.compare_mosaic(folder->names().mosaic(checked_surface(request)))
             : checkpoints.compare_written(outputs.raster ? outputs.raster->path() : "");
  if (request.honours_points()) warn_of_misses(job);
  warn_of_zeros(summary, job.kinds());
  if (outputs.report) write_report(*outputs.report, request, layout, summary);
  outputs.commit(inputs);
  stopwatch.lap("fit, blend and write");
  if (progress) progress(1);
  return {std::move(summary), outputs.driver, std::move(written.in_memory)};
}

}  // namespace

Summary grid_to_file(const Request& request, const Progress& progress, Executor* executor) {
  return run(request, nullptr, progress, executor).summary;
}

Dataset grid_to_dataset(const Request& request, GDALDatasetH source, const Progress& progress,
                        Summary* summary) {
  Outcome outcome = run(request, source, progress, nullptr);
  const std::optional<TileCounts>& tiles = outcome.summary.tiles;
  const std::string path = tiles ? tiles->mosaics[0] : request.destination;
  const bool may_update = !tiles && writes_tiles(outcome.driver);
  if (summary != nullptr) *summary = std::move(outcome.summary);
  if (outcome.in_memory) return std::move(outcome.in_memory);
  const auto reopen = [&](unsigned access) {
    return Dataset(GDALOpenEx(path.c_str(), GDAL_OF_RASTER | access, nullptr, nullptr, nullptr));
  };
  if (may_update) {
    const ErrorTrap ignored;
    if (Dataset raster = reopen(GDAL_OF_UPDATE)) return raster;
  }
  const ErrorTrap trap;
  Dataset raster = reopen(GDAL_OF_READONLY | GDAL_OF_VERBOSE_ERROR);
  trap.check(path + " was written, but cannot be opened", raster != nullptr);
  return raster;
}

}  // namespace nlpum::plugin

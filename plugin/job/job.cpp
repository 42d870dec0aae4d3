// SPDX-License-Identifier: MIT
#include "job/job.hpp"

#include <cpl_error.h>

#include <chrono>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "job/bands.hpp"
#include "job/destination.hpp"
#include "job/sketches.hpp"
#include "job/trust_files.hpp"
#include "job/worker_tiles.hpp"
#include "layout/grid_layout.hpp"
#include "nlpum/surface.hpp"
#include "support/text.hpp"
#include "write/cells.hpp"
#include "write/raster_format.hpp"
#include "write/raster_writer.hpp"

namespace nlpum::plugin {
namespace {

// Where each stage ends on the progress bar. It says "done" at 1, which only the renamed file
// deserves.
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

void add_to_summary(const Scene& scene, Summary& summary) {
  summary.points += scene.points_read;
  summary.repeats += scene.repeats.value();
  summary.notes.insert(summary.notes.end(), scene.notes.begin(), scene.notes.end());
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
  // Whatever can be refused without the points is refused before the wait for them.
  Outcome outcome;
  check_nodata(request.write);
  check_raster_size(request.grid.x.cells, request.grid.y.cells);
  const bool writes_file = lower_case(request.write.format) != "mem";
  if (writes_file) protect_inputs(request);
  outcome.driver = find_driver(request.write.format, request.destination);
  if (writes_file) check_destination(request.destination);
  Sketches sketches(request);
  TrustFiles trust(request);

  const std::shared_ptr<Workspace> workspace = workspace_for(request, executor);
  Stopwatch stopwatch;
  std::vector<Scene> scenes = load_scenes(request, between(progress, 0, kRead), source, workspace);
  stopwatch.lap("read");
  const std::vector<std::string> names = band_descriptions(request, scenes);
  const RasterShape shape{scenes[0].grid, static_cast<int>(names.size()), scenes[0].crs_wkt, names};
  check_raster_size(shape.grid.columns, shape.grid.rows);
  outcome.summary = {0, shape.grid, names.size()};
  const WriteOptions format = cell_format(request);
  NodataWatch watch(format);
  RasterWriter writer(outcome.driver, request.destination, shape, format);
  sketches.start(shape.grid, shape.crs_wkt, scenes[0].options.geographic, request.write.nodata);
  for (Scene& scene : scenes) fit_scene(request, scene);
  stopwatch.lap("index and regions");
  outcome.summary.validation = trust.prepare(scenes);

  const double total = static_cast<double>(shape.grid.columns) * shape.grid.rows * shape.bands;
  const Progress rendering = between(progress, kRead, writer.copies() ? kReadyToCopy : kWritten);
  double written = 0;
  int band = 0;
  for (Scene& scene : scenes) {
    add_to_summary(scene, outcome.summary);
    Bands bands(request, scene);
    if (bands.surface() != nullptr) sketches.trace(*bands.surface());
    for (const BandKind kind : band_kinds(request)) {
      const TileSink sink = [&](const Window& tile, std::span<const double> cells) {
        writer.write(band, tile, cells);
        sketches.add(band, tile, cells);
        // GDAL's algorithms write the nodata value on purpose.
        if (bands.surface() != nullptr) watch.look_at(cells);
        written += static_cast<double>(cells.size());
        return rendering(written / total);
      };
      if (workspace && workspace->has_executor()) {
        stream_from_workers(*workspace, *scene.fitted, kind, scene.grid, sink);
      } else if (!bands.stream(kind, scene.grid, sink)) {
        throw std::runtime_error("cancelled");
      }
      ++band;
    }
    scene.fitted.reset();
  }
  watch.warn_if_seen();
  sketches.write();
  outcome.in_memory = writer.finish(between(progress, kReadyToCopy, kWritten));
  sketches.commit();
  trust.commit();
  stopwatch.lap("fit, blend and write");
  if (progress) progress(1);
  return outcome;
}

}  // namespace

Summary grid_to_file(const Request& request, const Progress& progress, Executor* executor) {
  return run(request, nullptr, progress, executor).summary;
}

Dataset grid_to_dataset(const Request& request, GDALDatasetH source, const Progress& progress) {
  Outcome outcome = run(request, source, progress, nullptr);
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

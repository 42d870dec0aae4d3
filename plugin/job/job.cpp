// SPDX-License-Identifier: MIT
#include "job/job.hpp"

#include <cpl_conv.h>
#include <cpl_error.h>
#include <cpl_multiproc.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <filesystem>
#include <stdexcept>
#include <utility>

#include "job/grid_layout.hpp"
#include "job/simd.hpp"
#include "nlpum/surface.hpp"
#include "options/values.hpp"
#include "read/source.hpp"
#include "support/text.hpp"
#include "write/raster_format.hpp"
#include "write/raster_writer.hpp"

namespace nlpum::plugin {
namespace {

constexpr double kReadingShare = 0.1;  // Of the progress bar.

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

/// 0 leaves the count to OpenMP, which heeds OMP_NUM_THREADS.
int thread_count() {
  constexpr int kMostThreads = 1024;
  const std::string setting = CPLGetConfigOption("GDAL_NUM_THREADS", "");
  if (setting.empty()) return 0;
  if (lower_case(setting) == "all_cpus") return CPLGetNumCPUs();
  try {
    return whole_number(setting, 1, kMostThreads);
  } catch (const std::invalid_argument& error) {
    throw std::invalid_argument(std::string("GDAL_NUM_THREADS, if not ALL_CPUS: ") + error.what());
  }
}

std::string assigned_crs(const std::string& description) {
  try {
    return description.empty() ? description : crs_to_wkt(description);
  } catch (const std::runtime_error& error) {
    throw std::invalid_argument(std::string("-a_srs: ") + error.what());
  }
}

void refuse_to_replace_source(const Request& request) {
  std::error_code not_both_on_disk;
  if (request.source == request.destination ||
      std::filesystem::equivalent(request.source, request.destination, not_both_on_disk)) {
    throw std::invalid_argument(request.destination +
                                " is both SOURCE and DEST; give the raster another name");
  }
}

}  // namespace

Scene load_scene(const Request& request, const Progress& progress) {
  limit_simd();
  Scene scene;
  scene.crs_wkt = assigned_crs(request.crs);
  scene.options = request.surface;
  scene.options.threads = thread_count();

  PointCloud cloud = read_source({request.source, request.read, scene.options.threads, progress});
  scene.points = std::move(cloud.points);
  if (scene.crs_wkt.empty()) scene.crs_wkt = std::move(cloud.crs_wkt);
  scene.grid = lay_out_grid(request.grid, scene.points);
  scene.options.cell_size = std::min(std::abs(scene.grid.x_step), std::abs(scene.grid.y_step));
  return scene;
}

Summary grid_to_file(const Request& request, const Progress& progress) {
  // Whatever can be refused without the points is refused before the wait for them.
  refuse_to_replace_source(request);
  check_destination(request.destination);
  check_nodata(request.write);
  GDALDriverH driver = find_driver(request.write.format, request.destination);

  Stopwatch stopwatch;
  Scene scene =
      load_scene(request, [&](double done) { return !progress || progress(kReadingShare * done); });
  stopwatch.lap("read");
  const Summary summary{scene.points.size(), scene.grid};
  RasterWriter writer(driver, request.destination, scene.grid, scene.crs_wkt, request.write);
  const Surface surface(std::move(scene.points), scene.options);
  stopwatch.lap("index and regions");

  const double total = static_cast<double>(summary.grid.columns) * summary.grid.rows;
  double written = 0;
  const bool finished =
      surface.stream(summary.grid, [&](const Window& tile, std::span<const double> cells) {
        writer.write(tile, cells);
        written += static_cast<double>(cells.size());
        // The bar says "done" at 1, which only the renamed file deserves.
        return !progress || progress(std::lerp(kReadingShare, 0.99, written / total));
      });
  if (!finished) throw std::runtime_error("cancelled");
  writer.finish();
  stopwatch.lap("fit, blend and write");
  if (progress) progress(1);
  return summary;
}

}  // namespace nlpum::plugin

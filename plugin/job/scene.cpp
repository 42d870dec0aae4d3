// SPDX-License-Identifier: MIT
#include <cpl_conv.h>
#include <cpl_multiproc.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "job/grid_layout.hpp"
#include "job/job.hpp"
#include "job/simd.hpp"
#include "options/values.hpp"
#include "read/source.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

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

/// What all bands share, as far as it is known without the points.
Scene empty_scene(const Request& request) {
  limit_simd();
  Scene scene;
  scene.crs_wkt = assigned_crs(request.crs);
  scene.options = request.surface;
  scene.options.threads = thread_count();
  return scene;
}

void lay_out(const Request& request, std::span<const Point> points, Scene& scene) {
  scene.grid = lay_out_grid(request.grid, points);
  scene.options.cell_size = std::min(std::abs(scene.grid.x_step), std::abs(scene.grid.y_step));
}

}  // namespace

std::vector<Scene> load_scenes(const Request& request, const Progress& progress,
                               GDALDatasetH source) {
  Scene shared = empty_scene(request);
  std::string path = source == nullptr ? request.source : GDALGetDescription(source);
  if (source != nullptr && path.empty()) path = "the source";
  const bool writes_file = lower_case(request.write.format) != "mem";
  std::vector<PointCloud> clouds =
      read_source({path, request.read, shared.options.threads, progress, source,
                   writes_file ? request.destination : ""});
  lay_out(request, clouds[0].points, shared);

  // As in gdal_grid, a layer's CRS goes before that of a query.
  for (std::size_t i = request.read.sql.empty() ? 0 : 1; i <= clouds.size(); ++i) {
    if (shared.crs_wkt.empty()) shared.crs_wkt = clouds[i % clouds.size()].crs_wkt;
  }
  std::vector<Scene> scenes(clouds.size(), shared);
  for (std::size_t i = 0; i < clouds.size(); ++i) {
    scenes[i].points = std::move(clouds[i].points);
    scenes[i].name = std::move(clouds[i].name);
  }
  return scenes;
}

Scene load_scene(const Request& request, const Progress& progress) {
  if (request.read.layers.size() + (request.read.sql.empty() ? 0 : 1) > 1) {
    throw std::invalid_argument("there is room for one band only; give one layer or one query");
  }
  return std::move(load_scenes(request, progress)[0]);
}

Scene make_scene(const Request& request, std::vector<Point> points) {
  Scene scene = empty_scene(request);
  scene.points = take_points(std::move(points), request.read).points;
  lay_out(request, scene.points, scene);
  return scene;
}

}  // namespace nlpum::plugin

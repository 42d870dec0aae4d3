// SPDX-License-Identifier: MIT
#include <cpl_conv.h>
#include <cpl_multiproc.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "job/grid_choice.hpp"
#include "job/grid_layout.hpp"
#include "job/job.hpp"
#include "job/simd.hpp"
#include "lines/guides.hpp"
#include "options/values.hpp"
#include "prepare/gather.hpp"
#include "prepare/longitudes.hpp"
#include "prepare/repeats.hpp"
#include "prepare/reproject.hpp"
#include "support/text.hpp"
#include "trust/trust_files.hpp"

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

/// Whether the clouds are in degrees, and can be gridded as such.
bool is_geographic(const Request& request, const std::vector<PointCloud>& clouds) {
  if (!is_in_degrees(clouds[0].crs_wkt)) return false;
  for (const PointCloud& cloud : clouds) {
    const auto stray = std::ranges::find_if_not(cloud.points, is_on_globe);
    if (stray == cloud.points.end()) continue;
    const std::string fault = "the CRS is in degrees, but x = " + to_text(stray->x) +
                              ", y = " + to_text(stray->y) + " is no longitude and latitude";
    // GeoJSON claims degrees whatever it holds, so only a CRS that the user gave is binding.
    if (!(request.crs + request.read.source_crs + request.read.target_crs).empty()) {
      throw std::invalid_argument(fault + "; check the CRS, or swap x and y with -columns");
    }
    warn(fault + ", so distances are taken as planar; give the true CRS with -s_srs");
    return false;
  }
  return true;
}

/// A raster that is the only source keeps its cells, unless others are asked for.
bool keeps_cells(const GridOptions& options, const PointCloud& cloud) {
  const auto is_free = [](const AxisOptions& axis) {
    return !axis.edges && axis.cells == 0 && axis.cell_size == 0;
  };
  return cloud.grid && !options.auto_cell_size && is_free(options.x) && is_free(options.y);
}

std::vector<Scene> to_scenes(const Request& request, const Guides& guides,
                             std::vector<PointCloud> clouds, int threads) {
  std::optional<Grid> grid;
  if (!request.grid.like.empty()) grid = copy_grid(request, clouds, threads);
  Scene shared;
  shared.crs_wkt = clouds[0].crs_wkt;
  shared.options = request.surface;
  shared.options.threads = threads;
  shared.options.geographic = is_geographic(request, clouds);

  if (!request.cutline.empty()) {
    shared.cutline = std::make_shared<Outline>(
        read_cutline(request.cutline, shared.crs_wkt, shared.options.geographic));
  }
  if (!grid && keeps_cells(request.grid, clouds[0])) grid = clouds[0].grid;
  std::vector<Scene> scenes;
  for (PointCloud& cloud : clouds) {
    if (shared.options.geographic) {
      join_longitudes(cloud.points,
                      grid ? Edges{grid->x(0), grid->x(grid->columns - 1)} : request.grid.x.edges);
    }
    if (!grid) grid = lay_out_grid(with_cell_size(request.grid, cloud), cloud.points);
    if (request.grid.x.edges || request.grid.y.edges || !request.grid.like.empty()) {
      warn_if_missed(*grid, cloud.points);
    }

    Scene& scene = scenes.emplace_back(shared);
    scene.grid = *grid;
    scene.options.cell_size = std::min(std::abs(grid->x_step), std::abs(grid->y_step));
    guides.add_to(scene.options, cloud.points, scene.crs_wkt);
    scene.points_read = cloud.points.size();
    scene.repeats = settle_repeats(cloud.points, cloud.noise, request.duplicates, threads);
    if (!cloud.noise.empty()) scene.options.adaptive.point_noise = std::move(cloud.noise);
    scene.skipped = cloud.skipped;
    scene.points = std::move(cloud.points);
    scene.name = std::move(cloud.name);
    scene.notes = std::move(cloud.notes);
  }
  for (Scene& scene : scenes) {
    if (!request.reject_outliers) break;
    scene.outliers = reject_outliers(scene.points, scene.options);
    scene.notes.push_back((scenes.size() > 1 ? scene.name + ": " : "") +
                          "outliers left out: " + std::to_string(scene.outliers.size()));
  }
  return scenes;
}

}  // namespace

std::vector<Scene> load_scenes(const Request& request, const Progress& progress,
                               GDALDatasetH source) {
  limit_simd();
  const Guides guides(request);
  std::vector<std::string> paths{source == nullptr ? request.source : GDALGetDescription(source)};
  if (source != nullptr && paths[0].empty()) paths[0] = "the source";
  paths.insert(paths.end(), request.more_sources.begin(), request.more_sources.end());

  const bool writes_file = lower_case(request.write.format) != "mem";
  ReadJob job{"", request.read, thread_count(), {}, source, writes_file ? request.destination : ""};
  job.side_files = trust_paths(request);
  Gatherer gatherer(job, crs_of_flag("-a_srs", request.crs));
  for (std::size_t i = 0; i < paths.size(); ++i) {
    job.path = paths[i];
    job.progress = [&, i](double done) {
      return !progress ||
             progress((static_cast<double>(i) + done) / static_cast<double>(paths.size()));
    };
    gatherer.add(job.path, read_source(job, gatherer.wanted()));
    job.dataset = nullptr;
  }
  return to_scenes(request, guides, gatherer.finish(), job.threads);
}

Scene load_scene(const Request& request, const Progress& progress) {
  if (request.read.layers.size() + (request.read.sql.empty() ? 0 : 1) > 1) {
    throw std::invalid_argument("there is room for one band only; give one layer or one query");
  }
  return std::move(load_scenes(request, progress)[0]);
}

Scene make_scene(const Request& request, std::vector<Point> points) {
  limit_simd();
  const Guides guides(request);
  if (!request.read.noise_field.empty()) {
    throw std::invalid_argument("noise_field names a field of a file, and arrays have none");
  }
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (!std::isfinite(points[i].x) || !std::isfinite(points[i].y) || std::isinf(points[i].z)) {
      throw std::invalid_argument("point " + std::to_string(i) +
                                  " is not finite; correct or remove it");
    }
  }
  std::vector<PointCloud> clouds(1);
  clouds[0].without_value =
      std::erase_if(points, [](const Point& point) { return std::isnan(point.z); });
  clouds[0].points = std::move(points);

  const ReadJob job{"the input", request.read, thread_count()};
  Gatherer gatherer(job, crs_of_flag("-a_srs", request.crs));
  gatherer.add(job.path, std::move(clouds));
  return std::move(to_scenes(request, guides, gatherer.finish(), job.threads)[0]);
}

}  // namespace nlpum::plugin

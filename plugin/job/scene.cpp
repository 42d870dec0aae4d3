// SPDX-License-Identifier: MIT
#include "job/scene.hpp"

#include <cpl_conv.h>
#include <cpl_multiproc.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "filter/cloud_loader.hpp"
#include "filter/known_lines.hpp"
#include "filter/longitudes.hpp"
#include "filter/repeats.hpp"
#include "filter/reproject.hpp"
#include "job/request_files.hpp"
#include "layout/cutline.hpp"
#include "layout/grid_choice.hpp"
#include "layout/grid_layout.hpp"
#include "options/values.hpp"
#include "support/simd.hpp"
#include "support/text.hpp"
#include "support/threads.hpp"

namespace nlpum::plugin {
namespace {

/// Whether the clouds are in degrees, and can be gridded as such.
bool is_geographic(const Request& request, const std::vector<LayerPoints>& bands) {
  if (!is_in_degrees(bands[0].crs_wkt)) return false;
  for (const LayerPoints& band : bands) {
    const std::optional<Point> stray = first_off_globe(band.cloud);
    if (!stray) continue;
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
bool keeps_cells(const GridOptions& options, const LayerPoints& band) {
  const auto is_free = [](const AxisOptions& axis) {
    return !axis.edges && axis.cells == 0 && axis.cell_size == 0;
  };
  return band.grid && !options.auto_cell_size && is_free(options.x) && is_free(options.y);
}

/// Whether the count of repeats may wait for the fit, which spares a stored cloud a whole sort.
bool fit_counts_repeats(const Request& request, const Cloud& cloud) {
  return cloud.workspace() && request.duplicates == Duplicates::kMean && !request.reject_outliers &&
         request.breaklines.empty();
}

std::vector<Scene> to_scenes(const Request& request, const KnownLines& known_lines,
                             std::vector<LayerPoints> bands) {
  std::optional<Grid> grid;
  if (!request.grid.like.empty()) grid = copy_grid(request, bands);
  Scene shared;
  shared.crs_wkt = bands[0].crs_wkt;
  shared.options = request.surface;
  shared.options.threads = thread_count();
  shared.options.geographic = is_geographic(request, bands);

  if (!request.cutline.empty()) {
    shared.cutline = read_cutline(request.cutline, shared.crs_wkt, shared.options.geographic);
  }
  if (!grid && keeps_cells(request.grid, bands[0])) grid = bands[0].grid;
  std::vector<Scene> scenes;
  for (LayerPoints& band : bands) {
    if (shared.options.geographic) {
      join_longitudes(band.cloud,
                      grid ? Edges{grid->x(0), grid->x(grid->columns - 1)} : request.grid.x.edges);
    }
    const adaptive::Box box = band.cloud.extent().box;
    if (!grid) grid = lay_out_grid(with_cell_size(request.grid, band), box);
    if (request.grid.x.edges || request.grid.y.edges || !request.grid.like.empty()) {
      warn_if_missed(*grid, box);
    }

    Scene& scene = scenes.emplace_back(shared);
    scene.grid = *grid;
    scene.options.cell_size = std::min(std::abs(grid->x_step), std::abs(grid->y_step));
    known_lines.add_to(scene.options, box, scene.crs_wkt);
    scene.cloud = std::move(band.cloud);
    scene.points_read = scene.cloud.size();
    if (!fit_counts_repeats(request, scene.cloud)) {
      scene.repeats = merge_repeats(scene.cloud, request.duplicates);
    }
    scene.skipped = band.skipped;
    scene.name = std::move(band.name);
    scene.notes = std::move(band.notes);
  }
  for (Scene& scene : scenes) {
    if (!request.reject_outliers) break;
    scene.outliers = reject_outliers(scene.cloud, scene.options);
    scene.notes.push_back((scenes.size() > 1 ? scene.name + ": " : "") +
                          "outliers left out: " + std::to_string(scene.outliers.size()));
  }
  return scenes;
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

std::vector<Scene> load_scenes(const Request& request, const Progress& progress,
                               GDALDatasetH source, const std::shared_ptr<Workspace>& workspace) {
  limit_simd();
  const KnownLines known_lines(request);
  std::vector<std::string> paths = request.sources();
  if (source != nullptr) paths[0] = GDALGetDescription(source);
  if (source != nullptr && paths[0].empty()) paths[0] = "the source";

  const bool writes_file = lower_case(request.write.format) != "mem";
  ReadOptions read = request.read;
  read.follow_lines = request.is_adaptive();
  CloudLoader loader({"", read, thread_count(), progress, source,
                      writes_file ? request.destination : "", side_paths(request)},
                     crs_of_flag("-a_srs", request.crs), workspace);
  loader.read(paths);
  return to_scenes(request, known_lines, loader.finish());
}

Scene make_scene(const Request& request, std::vector<Point> points) {
  limit_simd();
  const KnownLines known_lines(request);
  if (!request.read.noise_field.empty()) {
    throw std::invalid_argument("noise_field names a field of a file, and arrays have none");
  }
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (!std::isfinite(points[i].x) || !std::isfinite(points[i].y) || std::isinf(points[i].z)) {
      throw std::invalid_argument("point " + std::to_string(i) +
                                  " is not finite; correct or remove it");
    }
  }
  SourcePoints cloud;
  cloud.without_value =
      std::erase_if(points, [](const Point& point) { return std::isnan(point.z); });
  cloud.points = std::move(points);

  CloudLoader loader({"", request.read, thread_count()}, crs_of_flag("-a_srs", request.crs),
                     nullptr);
  loader.add("the input", std::move(cloud));
  return std::move(to_scenes(request, known_lines, loader.finish())[0]);
}

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#include "prepare/gather.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "prepare/longitudes.hpp"
#include "prepare/reproject.hpp"
#include "prepare/sentinels.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

void warn_of_skipped(const std::string& name, const PointCloud& cloud) {
  if (cloud.without_value > 0) {
    warn(name + ": points skipped for an empty, null or NaN value: " +
         std::to_string(cloud.without_value));
  }
  if (cloud.without_geometry > 0) {
    warn(name + ": features skipped for an empty or missing geometry: " +
         std::to_string(cloud.without_geometry));
  }
  if (cloud.bad_lines > 0) {
    warn(name + ": unreadable records skipped: " + std::to_string(cloud.bad_lines) +
         (cloud.first_failure.empty() ? "" : "; the first is " + cloud.first_failure));
  }
}

void scale(const std::string& name, const ReadOptions& options, PointCloud& cloud) {
  if (options.z_increase == 0 && options.z_multiply == 1) return;
  for (double& noise : cloud.noise) noise *= std::abs(options.z_multiply);
  for (Point& point : cloud.points) {
    point.z = (point.z + options.z_increase) * options.z_multiply;
    if (!std::isfinite(point.z)) {
      throw std::runtime_error(name + ": a value overflows; lower -z_increase or -z_multiply");
    }
  }
}

PointCloud joined(std::vector<PointCloud> parts) {
  std::size_t total = 0;
  for (const PointCloud& part : parts) total += part.points.size();
  PointCloud whole = std::move(parts[0]);
  whole.points.reserve(total);
  for (PointCloud& part : std::span(parts).subspan(1)) {
    const std::vector<Point> points = std::move(part.points);  // Freed as soon as it is copied.
    whole.points.insert(whole.points.end(), points.begin(), points.end());
    whole.noise.insert(whole.noise.end(), part.noise.begin(), part.noise.end());
    whole.notes.insert(whole.notes.end(), part.notes.begin(), part.notes.end());
    whole.skipped += part.skipped;
    whole.grid.reset();
  }
  return whole;
}

std::string filter_advice(const ReadOptions& options, const Area& area) {
  std::vector<std::string> flags;
  if (!options.where.empty() || !options.sql.empty()) flags = {"-sql", "-where"};
  if (area.bounds()) flags.insert(flags.end(), {"-spat", "-clipsrc"});
  if (!options.classes.empty()) flags.emplace_back("-class");
  if (options.returns != Returns::kAll) flags.emplace_back("-returns");
  if (options.nodata) flags.emplace_back("-srcnodata");
  return flags.empty() ? "" : "; check " + join(flags);
}

}  // namespace

Gatherer::Gatherer(const ReadJob& job, std::string label_wkt)
    : job_(job),
      label_wkt_(std::move(label_wkt)),
      source_wkt_(crs_of_flag("-s_srs", job.options.source_crs)),
      common_wkt_(crs_of_flag("-t_srs", job.options.target_crs)),
      area_(job.options) {}

std::optional<Rectangle> Gatherer::wanted() const {
  const ReadOptions& options = job_.options;
  const bool may_move = !common_wkt_.empty() || is_in_degrees(label_wkt_) || !source_wkt_.empty() ||
                        options.layers.size() + (options.sql.empty() ? 0 : 1) > 1;
  return may_move ? std::nullopt : area_.bounds();
}

void Gatherer::settle_crs(const std::string& name, PointCloud& cloud) {
  if (!cloud.crs_wkt.empty()) return reproject(name, common_wkt_, job_, cloud);
  if (!job_.options.target_crs.empty()) {
    throw std::invalid_argument(name + " names no CRS for -t_srs to start from; give -s_srs");
  }
  without_crs_.push_back(name);
}

void Gatherer::clip(PointCloud& cloud) const {
  const std::optional<Rectangle>& box = area_.bounds();
  if (!box) return;
  if (is_in_degrees(raster_wkt()) && std::ranges::all_of(cloud.points, is_on_globe)) {
    wrap_longitudes(cloud.points, std::midpoint(box->x_min, box->x_max));
  }
  area_.remove_outside(cloud.points, cloud.noise);
  cloud.grid.reset();
}

void Gatherer::add(const std::string& path, std::vector<PointCloud> bands) {
  const ReadOptions& options = job_.options;
  paths_.push_back(path);
  parts_.resize(bands.size());
  // As in gdal_grid, a layer's CRS goes before that of a query.
  for (std::size_t i = options.sql.empty() ? 0 : 1; i <= bands.size(); ++i) {
    std::string& wkt = bands[i % bands.size()].crs_wkt;
    if (!source_wkt_.empty()) wkt = source_wkt_;
    if (common_wkt_.empty()) common_wkt_ = wkt;
  }
  for (std::size_t i = 0; i < bands.size(); ++i) {
    PointCloud& cloud = bands[i];
    const std::string name = bands.size() > 1 ? path + ", layer " + cloud.name : path;
    for (std::string& note : cloud.notes) {
      if (!note.starts_with(path)) note.insert(0, name + ": ");
    }
    warn_of_skipped(name, cloud);
    const std::size_t records =
        cloud.points.size() + cloud.without_value + cloud.without_geometry + cloud.bad_lines;
    if (const std::size_t count =
            screen_sentinels(name, options.nodata, cloud.points, cloud.noise)) {
      cloud.notes.push_back(name + ": points skipped by -srcnodata: " + std::to_string(count));
    }
    settle_crs(name, cloud);
    cloud.skipped = records - cloud.points.size();
    clip(cloud);
    scale(name, options, cloud);
    if (cloud.points.empty()) cloud.notes.push_back(name + ": no points to grid");
    parts_[i].push_back(std::move(cloud));
  }
}

std::vector<PointCloud> Gatherer::finish() {
  if (paths_.size() > 1 && !common_wkt_.empty()) {
    for (const std::string& name : without_crs_) {
      warn(name + " names no CRS, and is taken to be in that of the other sources");
    }
  }
  std::vector<PointCloud> bands;
  for (std::vector<PointCloud>& parts : parts_) {
    PointCloud& band = bands.emplace_back(joined(std::move(parts)));
    band.crs_wkt = raster_wkt();
    if (!band.points.empty()) continue;
    const std::string name = paths_.size() > 1 ? "the set of sources" : paths_[0];
    throw std::runtime_error(name + (parts_.size() > 1 ? ", layer " + band.name : "") +
                             " holds no points to grid" + filter_advice(job_.options, area_));
  }
  return bands;
}

}  // namespace nlpum::plugin

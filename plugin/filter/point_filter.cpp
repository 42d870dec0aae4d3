// SPDX-License-Identifier: MIT
#include "filter/point_filter.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "filter/longitudes.hpp"

namespace nlpum::plugin {

void FilterStats::add(const FilterStats& next) {
  read_stats.add(next.read_stats);
  watch.add(next.watch);
  moved.add(next.moved);
  read += next.read;
  sentinels += next.sentinels;
  kept += next.kept;
}

void scale_heights(const std::string& name, const ReadOptions& options, std::span<Point> points) {
  if (options.z_increase == 0 && options.z_multiply == 1) return;
  for (Point& point : points) {
    point.z = (point.z + options.z_increase) * options.z_multiply;
    if (!std::isfinite(point.z)) {
      throw std::runtime_error(name + ": a value overflows; lower -z_increase or -z_multiply");
    }
  }
}

PointFilter::PointFilter(const ReadOptions& options, std::string label_wkt, int threads)
    : options_(options),
      threads_(threads),
      label_wkt_(std::move(label_wkt)),
      source_wkt_(crs_of_flag("-s_srs", options.source_crs)),
      common_wkt_(crs_of_flag("-t_srs", options.target_crs)),
      area_(options) {}

/// The box that a reader may skip points outside of. There is none if they may yet be reprojected.
std::optional<Rectangle> PointFilter::wanted() const {
  const bool may_move = !common_wkt_.empty() || is_in_degrees(label_wkt_) || !source_wkt_.empty() ||
                        options_.band_count() > 1;
  return may_move ? std::nullopt : area_.bounds();
}

void PointFilter::note_crs(const std::string& wkt) {
  if (common_wkt_.empty()) common_wkt_ = crs_of(wkt);
}

std::string PointFilter::name_of(const std::string& path, const ReadStats& read_stats) const {
  return options_.band_count() > 1 ? path + ", layer " + read_stats.name : path;
}

void PointFilter::clip(PointBatch& batch) const {
  const std::optional<Rectangle>& box = area_.bounds();
  if (!box) return;
  if (is_in_degrees(raster_wkt()) && std::ranges::all_of(batch.points, is_on_globe)) {
    wrap_longitudes(batch.points, std::midpoint(box->x_min, box->x_max));
  }
  area_.remove_outside(batch);
}

PointBatch PointFilter::take(const std::string& path, SourcePoints& cloud, FilterStats& stats) {
  const std::string name = name_of(path, cloud);
  PointBatch batch = std::exchange<PointBatch>(cloud, {});
  stats.read_stats = cloud;
  stats.read += batch.points.size();
  if (options_.nodata) stats.sentinels += drop_sentinels(*options_.nodata, batch);
  stats.watch.look_at(batch.points);
  note_crs(cloud.crs_wkt);
  if (const std::string& wkt = crs_of(cloud.crs_wkt); !wkt.empty()) {
    stats.moved.add(Reprojection{name, wkt, common_wkt_, options_.skip_failures}(batch, threads_));
  } else if (!options_.target_crs.empty()) {
    throw std::invalid_argument(name + " names no CRS for -t_srs to start from; give -s_srs");
  }
  clip(batch);
  scale_heights(name, options_, batch.points);
  for (double& noise : batch.noise) noise *= std::abs(options_.z_multiply);
  batch.attributes = std::vector<LidarAttributes>();
  stats.kept += batch.points.size();
  return batch;
}

std::vector<FilterStats> PointFilter::read(ReadJob job, const Keep& keep) {
  std::vector<FilterStats> band_stats(options_.band_count());
  job.keep = [&](std::size_t band, SourcePoints& cloud) {
    keep(band, take(job.path, cloud, band_stats.at(band)));
  };
  job.wanted = wanted();
  read_source(job);
  return band_stats;
}

}  // namespace nlpum::plugin

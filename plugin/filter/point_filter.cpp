// SPDX-License-Identifier: MIT
#include "filter/point_filter.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "filter/longitudes.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {

void FilterStats::add(const FilterStats& next) {
  read_stats.add(next.read_stats);
  watch.add(next.watch);
  moved.add(next.moved);
  read += next.read;
  sentinels += next.sentinels;
  kept += next.kept;
  noise_points += next.noise_points;
  uses.add(next.uses);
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
      area_(options) {
  // A -z_multiply beside such a -t_srs is taken to be the conversion itself.
  if (std::abs(options.z_multiply) == 1) common_units_ = vertical_units(common_wkt_);
}

/// The box that a reader may skip points outside of. There is none if they may yet be reprojected.
std::optional<Rectangle> PointFilter::wanted() const {
  const bool may_move = !common_wkt_.empty() || is_in_degrees(label_wkt_) || !source_wkt_.empty() ||
                        options_.band_count() > 1;
  return may_move ? std::nullopt : area_.bounds();
}

std::vector<bool> PointFilter::touches(const std::string& own_wkt,
                                       std::span<const Rectangle> boxes) const {
  std::vector<bool> touched(boxes.size(), true);
  const std::string& from = crs_of(own_wkt);
  const std::string& to = common_wkt_.empty() ? from : common_wkt_;
  if (!clips()) return touched;
  const Rectangle& area = *area_.bounds();
  const bool wraps = is_in_degrees(label_wkt_.empty() ? to : label_wkt_);
  const std::vector<Rectangle> moved = reproject_boxes(from.empty() ? to : from, to, boxes);
  for (std::size_t i = 0; i < moved.size(); ++i) {
    const Rectangle& box = moved[i];
    // clip() may turn longitudes by a whole circle.
    const double apart =
        std::midpoint(area.x_min, area.x_max) - std::midpoint(box.x_min, box.x_max);
    const double turn = wraps ? 360 * std::round(apart / 360) : 0;
    touched[i] = !std::isfinite(apart + box.y_min + box.y_max) || area_.touches(box) ||
                 area_.touches({box.x_min + turn, box.y_min, box.x_max + turn, box.y_max});
  }
  return touched;
}

Units PointFilter::units_of(const std::string& own_wkt, const Units& own) const {
  Units units = vertical_units(source_wkt_);
  if (units.z_name.empty()) units = own.z_name.empty() ? vertical_units(own_wkt) : own;
  units.xy_metres = own.xy_metres;
  return units;
}

void PointFilter::note_source(const std::string& wkt, const Units& units) {
  if (common_wkt_.empty()) common_wkt_ = crs_of(wkt);
  const double xy_metres = common_units_.xy_metres > 0 ? common_units_.xy_metres : units.xy_metres;
  if (common_units_.z_name.empty()) common_units_ = units_of(wkt, units);
  common_units_.xy_metres = xy_metres;
}

void PointFilter::share(const std::string& common_wkt, const Units& common_units) {
  common_wkt_ = common_wkt;
  common_units_ = common_units;
}

Units PointFilter::raster_units() const {
  Units units = vertical_units(label_wkt_);
  if (units.z_name.empty() && !options_.target_crs.empty()) units = vertical_units(common_wkt_);
  if (units.z_name.empty()) {
    const double factor = std::abs(options_.z_multiply);
    // Adding to a length moves its datum, but adding to a temperature may change its unit.
    const bool is_same = factor == 1 && (common_units_.z_metres > 0 || options_.z_increase == 0);
    units = is_same ? common_units_ : units_of_length(common_units_.z_metres / factor);
  }
  units.xy_metres = common_units_.xy_metres;
  return units;
}

void PointFilter::convert_heights(const Units& from, PointBatch& batch, FilterStats& stats) const {
  const Units& to = common_units_;
  if (from.z_name.empty() || lower_case(from.z_name) == lower_case(to.z_name)) return;
  if (from.z_metres == 0 || to.z_metres == 0) {
    stats.read_stats.warnings.push_back(
        "its values are in " + in_quotes(from.z_name) + ", which cannot be converted to the " +
        in_quotes(to.z_name) + " of the others; convert them first");
    return;
  }
  const double factor = from.z_metres / to.z_metres;
  if (std::abs(factor - 1) < 1e-9) return;
  for (Point& point : batch.points) point.z *= factor;
  for (double& noise : batch.noise) noise *= factor;
  stats.conversion = "z converted from " + from.z_name + " to " + to.z_name;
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

void PointFilter::choose(const std::string& name, const ReadStats& source, PointBatch& batch,
                         FilterStats& stats) {
  if (options_.nodata) stats.sentinels += drop_sentinels(*options_.nodata, batch);
  stats.watch.look_at(batch.points);
  note_source(source.crs_wkt, source.units);
  if (const std::string& wkt = crs_of(source.crs_wkt); !wkt.empty()) {
    stats.moved.add(Reprojection{name, wkt, common_wkt_, options_.skip_failures}(batch, threads_));
  } else if (!options_.target_crs.empty()) {
    throw std::invalid_argument(name + " names no CRS for -t_srs to start from; give -s_srs");
  }
  clip(batch);
}

void PointFilter::convert(const std::string& name, const ReadStats& source, PointBatch& batch,
                          FilterStats& stats) const {
  convert_heights(units_of(source.crs_wkt, source.units), batch, stats);
  scale_heights(name, options_, batch.points);
  for (double& noise : batch.noise) noise *= std::abs(options_.z_multiply);
}

void PointFilter::take(const std::string& path, std::size_t band, SourcePoints& cloud,
                       FilterStats& stats, const Keep& keep) {
  const std::string name = name_of(path, cloud);
  PointBatch batch = std::exchange<PointBatch>(cloud, {});
  stats.read_stats = cloud;
  stats.read += batch.points.size();
  choose(name, cloud, batch, stats);
  convert(name, cloud, batch, stats);
  stats.noise_points += std::ranges::count_if(batch.attributes, &LidarAttributes::is_noise);
  stats.kept += batch.points.size();
  std::size_t stream = band * kUseCount;
  for (PointBatch& part : sort_by_use(std::move(batch), options_, cloud, stats.uses))
    keep(stream++, std::move(part));
}

std::vector<std::size_t> PointFilter::place(const std::string& path, SourcePoints& cloud) {
  // The indices travel with the points as their noise does.
  cloud.noise.resize(cloud.points.size());
  std::iota(cloud.noise.begin(), cloud.noise.end(), 0);
  FilterStats unused;
  choose(path, cloud, cloud, unused);
  std::vector<std::size_t> indices(cloud.noise.begin(), cloud.noise.end());
  cloud.noise.clear();
  convert(path, cloud, cloud, unused);
  return indices;
}

std::vector<FilterStats> PointFilter::read(ReadJob job, const Keep& keep) {
  std::vector<FilterStats> band_stats(options_.band_count());
  job.keep = [&](std::size_t band, SourcePoints& cloud) {
    take(job.path, band, cloud, band_stats.at(band), keep);
  };
  job.wanted = wanted();
  if (clips()) {
    job.box_test = [this](const std::string& wkt) -> BoxTest {
      return [this, wkt](std::span<const Rectangle> boxes) { return touches(wkt, boxes); };
    };
  }
  std::vector<std::string> files = read_source(job);
  band_stats[0].read_stats.files = std::move(files);
  return band_stats;
}

}  // namespace nlpum::plugin

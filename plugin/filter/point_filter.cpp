// SPDX-License-Identifier: MIT
#include "filter/point_filter.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "filter/longitudes.hpp"
#include "options/combinations.hpp"
#include "read/las/las_file.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

void scale_heights(const std::string& name, const ReadOptions& options, std::span<Point> points) {
  if (options.z_increase == 0 && options.z_multiply == 1) return;
  for (Point& point : points) {
    point.z = (point.z + options.z_increase) * options.z_multiply;
    if (!std::isfinite(point.z)) {
      throw std::runtime_error(name + ": a value overflows; lower -z_increase or -z_multiply");
    }
  }
}

void change_unit(const SourceUnits& source, const HeightUnits& units, const ReadOptions& options,
                 PointBatch& batch, FilterStats& stats) {
  const Units from = units.of(source);
  const Units to = units.common();
  if (from.z_name.empty() || to.z_name.empty() || lower_case(from.z_name) == lower_case(to.z_name))
    return;
  const bool is_implied = source.declared.z_name.empty();
  const auto complain = [&](const std::string& text) {
    std::vector<std::string>& warnings = stats.read_stats.warnings;
    if (std::ranges::count(warnings, text) == 0) warnings.push_back(text);
  };
  if (from.z_metres == 0 || to.z_metres == 0) {
    if (is_implied) return;
    return complain("its values are in " + in_quotes(from.z_name) +
                    ", which cannot be converted to the " + in_quotes(to.z_name) +
                    " of the others; convert them first");
  }
  const double factor = from.z_metres / to.z_metres;
  if (std::abs(factor - 1) < 1e-9) return;
  // A field may hold anything, such as rainfall.
  if (is_implied && !options.z_field.empty() && units.target.z_name.empty()) {
    return complain("its x and y are in " + from.z_name + ", but its values are taken to be in " +
                    to.z_name + ", as the first source's are; if they are not, convert them first");
  }
  for (Point& point : batch.points) point.z *= factor;
  for (double& noise : batch.noise) noise *= factor;
  stats.conversion = "z converted from " + from.z_name +
                     (is_implied ? ", which its CRS implies," : "") + " to " + to.z_name;
}

}  // namespace

void FilterStats::add(const FilterStats& next) {
  read_stats.add(next.read_stats);
  watch.add(next.watch);
  moved.add(next.moved);
  read += next.read;
  sentinels += next.sentinels;
  kept += next.kept;
  noise_points += next.noise_points;
  uses.add(next.uses);
  if (damage.empty()) damage = next.damage;
}

void convert_heights(const std::string& name, const SourceUnits& source, const HeightUnits& units,
                     const ReadOptions& options, PointBatch& batch, FilterStats& stats) {
  change_unit(source, units, options, batch, stats);
  scale_heights(name, options, batch.points);
  for (double& noise : batch.noise) noise *= std::abs(options.z_multiply);
}

PointFilter::PointFilter(const ReadOptions& options, std::string label_wkt, int threads)
    : options_(options),
      threads_(threads),
      label_wkt_(std::move(label_wkt)),
      source_wkt_(crs_of_flag("-s_srs", options.source_crs)),
      common_wkt_(crs_of_flag("-t_srs", options.target_crs)),
      area_(options) {
  // A -z_multiply beside such a -t_srs is taken to be the conversion itself.
  if (std::abs(options.z_multiply) == 1) units_.target = vertical_units(common_wkt_);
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

void PointFilter::note_source(const std::string& wkt, const Units& units) {
  if (common_wkt_.empty()) common_wkt_ = crs_of(wkt);
  units_.note(units_of(wkt, units));
}

/// Parsing a CRS takes longer than reading a small tile, and most tiles have that of the one
/// before.
SourceUnits PointFilter::units_of(const std::string& wkt, const Units& own) {
  if (!last_units_ || last_units_->wkt != wkt || last_units_->own != own)
    last_units_ = {wkt, own, source_units(wkt, own, source_wkt_)};
  return last_units_->found;
}

void PointFilter::share(const std::string& common_wkt, const HeightUnits& units) {
  common_wkt_ = common_wkt;
  units_ = units;
}

Units PointFilter::raster_units() const {
  const Units common = units_.common();
  Units units = vertical_units(label_wkt_);
  if (units.z_name.empty() && !options_.target_crs.empty()) units = vertical_units(common_wkt_);
  const double factor = std::abs(options_.z_multiply);
  // -z_multiply and -a_srs overrule what a source's CRS only implies.
  const bool holds = !common.z_name.empty() || (factor == 1 && label_wkt_.empty());
  if (units.z_name.empty() && holds) {
    // Adding to a length moves its datum, but adding to a temperature may change its unit.
    const bool is_same = factor == 1 && (common.z_metres > 0 || options_.z_increase == 0);
    units = is_same ? common : units_of_length(common.z_metres / factor);
  }
  units.xy_metres = common.xy_metres;
  return units;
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
                          FilterStats& stats) {
  convert_heights(name, units_of(source.crs_wkt, source.units), units_, options_, batch, stats);
}

void PointFilter::take(const std::string& path, std::size_t band, SourcePoints& cloud,
                       FilterStats& stats, const Keep& keep) {
  const std::string name = name_of(path, cloud);
  PointBatch batch = std::exchange<PointBatch>(cloud, {});
  if (cloud.grouping.exists()) {
    Request request;
    request.read.surfaces = options_.surfaces;
    request.read.layers = options_.layers;
    request.read.sql = options_.sql;
    check_combinations(request, true);
  } else if (!options_.by_field.empty() && !batch.points.empty()) {
    throw std::invalid_argument("-by cannot split " + name + "; convert it to a table first");
  }
  stats.read_stats = cloud;
  stats.read += batch.points.size();
  if (options_.needs_ground()) {
    auto& counts = stats.uses.classes.counts;
    if (batch.attributes.empty()) counts[0] += batch.points.size();
    for (const LidarAttributes& point : batch.attributes) ++counts[point.classification];
  }
  choose(name, cloud, batch, stats);
  convert(name, cloud, batch, stats);
  stats.noise_points += std::ranges::count_if(batch.attributes, &LidarAttributes::is_noise);
  stats.kept += batch.points.size();
  std::size_t stream = band * kUseCount;
  for (PointBatch& part : sort_by_use(std::move(batch), options_, stats.uses))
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
  try {
    std::vector<std::string> files = read_source(job);
    band_stats[0].read_stats.files = std::move(files);
  } catch (const DamagedTile& error) {
    if (!options_.skip_failures) throw;
    for (FilterStats& stats : band_stats) stats.damage = error.what();
  }
  return band_stats;
}

}  // namespace nlpum::plugin

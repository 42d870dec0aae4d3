// SPDX-License-Identifier: MIT
#include "filter/known_lines.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>

#include "filter/longitudes.hpp"
#include "filter/point_filter.hpp"
#include "filter/reproject.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

LineFile read_lines(const std::string& path, bool needs_z, const ReadOptions& options) {
  if (path.empty()) return {};
  LineFile file =
      extension_of(path) == "bln" ? read_bln(path, needs_z) : read_ogr_lines(path, needs_z);
  if (file.crs_wkt.empty() && !options.target_crs.empty()) {
    warn(path + " names no CRS, and is taken to be in that of -t_srs");
  }
  return file;
}

std::vector<Line> reprojected(const std::string& path, const LineFile& file,
                              const std::string& crs_wkt) {
  std::vector<Line> lines = file.lines;
  if (file.crs_wkt.empty() || crs_wkt.empty()) return lines;
  PointBatch cloud;
  for (const Line& line : lines) cloud.points.insert(cloud.points.end(), line.begin(), line.end());
  // GeoJSON claims degrees whatever it holds.
  if (is_in_degrees(file.crs_wkt) && !std::ranges::all_of(cloud.points, is_on_globe)) return lines;

  reproject(path, file.crs_wkt, crs_wkt, cloud);
  auto moved = cloud.points.begin();
  for (Line& line : lines) {
    for (Point& vertex : line) vertex = *moved++;
  }
  return lines;
}

/// Makes each segment take the short way round the globe. Then shifts the line by a multiple of 360
/// degrees, to lie nearest `centre`.
void unwrap(Line& line, double centre) {
  constexpr double kTurn = 360;
  for (std::size_t i = 1; i < line.size(); ++i) wrap_longitudes({&line[i], 1}, line[i - 1].x);
  const auto [west, east] = std::ranges::minmax(line, {}, &Point::x);
  const double shift = kTurn * std::round((centre - std::midpoint(west.x, east.x)) / kTurn);
  for (Point& vertex : line) vertex.x += shift;
}

std::vector<Line> placed(const std::string& path, const LineFile& file, bool geographic,
                         const adaptive::Box& box, const std::string& crs_wkt) {
  if (file.lines.empty()) return {};
  const bool claims_degrees_falsely = !geographic && is_in_degrees(crs_wkt);
  std::vector<Line> lines = reprojected(path, file, claims_degrees_falsely ? "" : crs_wkt);
  const auto [west, east] = box.x;
  const auto [south, north] = box.y;
  bool any_is_near = false;
  for (Line& line : lines) {
    if (geographic) unwrap(line, std::midpoint(west, east));
    const auto [left, right] = std::ranges::minmax(line, {}, &Point::x);
    const auto [bottom, top] = std::ranges::minmax(line, {}, &Point::y);
    any_is_near |= left.x <= east && right.x >= west && bottom.y <= north && top.y >= south;
  }
  if (!any_is_near) warn(path + ": every line lies outside the points' extent; check its CRS");
  return lines;
}

}  // namespace

std::vector<Line> place_with_heights(const std::string& path, const LineFile& file,
                                     ReadOptions options, CloudFrame frame) {
  options.z_field.clear();  // The lines have a z of their own.
  HeightUnits& units = frame.units;
  const SourceUnits own = source_units(file.crs_wkt, {});
  // The points keep their unit, even if it is only implied.
  if (units.first.z_name.empty()) units.first = units_of_length(units.first_crs_metres);
  FilterStats stats;
  std::vector<Line> lines = placed(path, file, frame.geographic, frame.box, frame.crs_wkt);
  for (Line& line : lines) {
    if (std::isnan(line[0].z)) continue;
    PointBatch vertices{std::move(line), {}};
    convert_heights(path, own, units, options, vertices, stats);
    line = std::move(vertices.points);
  }
  stats.read_stats.publish(path, 0);
  return lines;
}

KnownLines::KnownLines(std::string faults_path, std::string breaklines_path,
                       const ReadOptions& options)
    : read_(options),
      faults_path_(std::move(faults_path)),
      breaklines_path_(std::move(breaklines_path)),
      faults_(read_lines(faults_path_, false, options)),
      breaklines_(read_lines(breaklines_path_, true, options)) {
  read_.z_field.clear();  // The lines have a z of their own.
}

void KnownLines::add_to(Options& options, const Cloud& cloud, const std::string& crs_wkt,
                        HeightUnits units) const {
  if (faults_.lines.empty() && breaklines_.lines.empty()) return;
  const auto box = cloud.extent().box;
  for (Line& line : placed(faults_path_, faults_, options.geographic, box, crs_wkt)) {
    options.adaptive.faults.push_back(std::move(line));
  }
  const SourceUnits own = source_units(breaklines_.crs_wkt, {});
  // The points keep their unit, even if it is only implied.
  if (units.first.z_name.empty()) units.first = units_of_length(units.first_crs_metres);
  FilterStats stats;
  for (Line& line : placed(breaklines_path_, breaklines_, options.geographic, box, crs_wkt)) {
    PointBatch vertices{std::move(line), {}};
    convert_heights(breaklines_path_, own, units, read_, vertices, stats);
    options.adaptive.breaklines.push_back(std::move(vertices.points));
  }
  stats.read_stats.publish(breaklines_path_, 0);
}

}  // namespace nlpum::plugin

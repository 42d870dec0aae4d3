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

LineFile read_lines(const std::string& path, bool needs_z) {
  if (path.empty()) return {};
  return extension_of(path) == "bln" ? read_bln(path, needs_z) : read_ogr_lines(path, needs_z);
}

/// `height` is the value of -breakline_z. Many formats write a 2D line with 0 for every z.
LineFile read_breaklines(const std::string& path, const std::string& height) {
  if (height.empty()) return read_lines(path, true);
  const std::optional<double> number = to_number(height);
  const bool is_bln = extension_of(path) == "bln";
  if (number && !std::isfinite(*number))
    throw std::invalid_argument("-breakline_z " + height + " is no height; give a finite number");
  if (is_bln && !number)
    throw std::invalid_argument(path + " has no fields; give -breakline_z a number");
  LineFile file =
      is_bln ? read_bln(path, true) : read_ogr_lines_in_plan(path, number ? "" : height);
  std::size_t raised = 0;
  for (std::size_t i = 0; i < file.lines.size(); ++i) {
    if (std::ranges::any_of(file.lines[i], [](const Point& at) { return std::abs(at.z) > 0; })) {
      ++raised;
      continue;
    }
    const double level = number ? *number : file.levels[i];
    if (!std::isfinite(level)) {
      throw std::runtime_error(file.places[i] + " has no number in " + in_quotes(height) +
                               "; give it its height there");
    }
    for (Point& vertex : file.lines[i]) vertex.z = level;
  }
  if (raised > 0 && raised == file.lines.size())
    warn(path + ": every line has heights of its own, so -breakline_z has no effect");
  return file;
}

std::vector<Line> reprojected(const std::string& path, const LineFile& file,
                              const std::string& crs_wkt) {
  std::vector<Line> lines = file.lines;
  if (file.crs_wkt.empty() || crs_wkt.empty()) return lines;
  PointBatch cloud;
  for (const Line& line : lines) {
    for (const Point& vertex : line) cloud.points.push_back({vertex.x, vertex.y});
  }
  // GeoJSON claims degrees whatever it holds.
  if (is_in_degrees(file.crs_wkt) && !std::ranges::all_of(cloud.points, is_on_globe)) return lines;

  reproject(path, file.crs_wkt, crs_wkt, cloud);
  auto moved = cloud.points.begin();
  for (Line& line : lines) {
    for (Point& vertex : line) {
      vertex = {moved->x, moved->y, vertex.z};
      ++moved;
    }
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

KnownLines::KnownLines(const Request& request)
    : read_(request.read),
      faults_path_(request.faults),
      breaklines_path_(request.breaklines),
      streams_path_(request.streams),
      channels_path_(request.channels) {
  const auto noting_crs = [&](const std::string& path, LineFile file) {
    if (!path.empty() && file.crs_wkt.empty() && !read_.target_crs.empty())
      warn(path + " names no CRS, and is taken to be in that of -t_srs");
    return file;
  };
  faults_ = noting_crs(faults_path_, read_lines(faults_path_, false));
  breaklines_ =
      noting_crs(breaklines_path_, read_breaklines(breaklines_path_, request.breakline_z));
  streams_ = noting_crs(streams_path_, read_lines(streams_path_, false));
  channels_ = noting_crs(channels_path_, read_lines(channels_path_, false));
}

Guides KnownLines::add_to(Options& options, const Cloud& cloud, const std::string& crs_wkt,
                          HeightUnits units) const {
  if (faults_.lines.empty() && breaklines_.lines.empty() && streams_.lines.empty() &&
      channels_.lines.empty())
    return {};
  const auto box = cloud.extent().box;
  const auto in_place = [&](const std::string& path, const LineFile& file) {
    return LineFile{placed(path, file, options.geographic, box, crs_wkt), crs_wkt, file.places};
  };
  Guides guides{{}, in_place(streams_path_, streams_), in_place(channels_path_, channels_), box};
  for (Line& line : placed(faults_path_, faults_, options.geographic, box, crs_wkt)) {
    options.adaptive.faults.push_back(std::move(line));
  }
  const CloudFrame frame{box, options.geographic, crs_wkt, std::move(units)};
  for (Line& line : place_with_heights(breaklines_path_, breaklines_, read_, frame))
    (std::isnan(line[0].z) ? guides.creases : options.adaptive.breaklines)
        .push_back(std::move(line));
  return guides;
}

}  // namespace nlpum::plugin

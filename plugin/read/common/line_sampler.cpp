// SPDX-License-Identifier: MIT
#include "read/common/line_sampler.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

#include "read/common/nodata_value.hpp"

namespace nlpum::plugin {
namespace {

/// Points must be much closer along a line than the lines are to each other, or the surface sags
/// between them. A few lines get more, since they may run close together.
constexpr double kStepsBetweenLines = 6.1;
constexpr double kStepsAcrossLayer = 255.7;
/// Bounds the points that a small file of long, crowded lines can ask for.
constexpr double kMostStepsInASegment = 1024;

double length_of(const Point& from, const Point& to) {
  return std::hypot(to.x - from.x, to.y - from.y);
}

void for_each_line(OGRGeometryH geometry, std::optional<double> value, bool is_ring,
                   const std::function<void(const Line&)>& use) {
  const OGRwkbGeometryType type = wkbFlatten(OGR_G_GetGeometryType(geometry));
  if (type == wkbPoint || type == wkbMultiPoint) return;
  if (type == wkbCircularString || type == wkbCompoundCurve) {
    const std::unique_ptr<void, decltype(&OGR_G_DestroyGeometry)> chords(
        OGR_G_GetLinearGeometry(geometry, 0, nullptr), OGR_G_DestroyGeometry);
    if (chords) for_each_line(chords.get(), value, is_ring, use);
    return;
  }
  for (int i = 0; i < OGR_G_GetGeometryCount(geometry); ++i) {
    for_each_line(OGR_G_GetGeometryRef(geometry, i), value, OGR_GT_IsSurface(type) != 0, use);
  }
  if (type != wkbLineString) return;

  Line line(OGR_G_GetPointCount(geometry));
  for (int i = 0; Point & vertex : line) {
    OGR_G_GetPoint(geometry, i++, &vertex.x, &vertex.y, &vertex.z);
    vertex.z = value.value_or(vertex.z);
  }
  if (!is_ring || is_level(line)) use(line);
}

}  // namespace

bool is_level(const Line& line) {
  return std::ranges::all_of(line, [&](const Point& vertex) { return vertex.z == line[0].z; });
}

LineSampler::LineSampler(const ReadOptions& options, const std::string& crs_wkt)
    : nodata_(options.nodata) {
  const std::string wkt = options.source_crs.empty() ? crs_wkt : crs_to_wkt(options.source_crs);
  is_geographic_ = !wkt.empty() && OSRIsGeographic(crs_of_wkt(wkt).get()) != 0;
}

bool LineSampler::follows(const Point& from, const Point& to) const {
  const auto has_value = [&](const Point& vertex) {
    return !std::isnan(vertex.z) && !(nodata_ && NodataValue(*nodata_).matches(vertex.z));
  };
  const bool wraps = is_geographic_ && std::abs(to.x - from.x) > 180;
  return has_value(from) && has_value(to) && !wraps && std::isfinite(length_of(from, to));
}

void LineSampler::measure(OGRGeometryH geometry, std::optional<double> value) {
  for_each_line(geometry, value, false, [this](const Line& line) { measure(line); });
}

void LineSampler::measure(const Line& line) {
  for (std::size_t i = 1; i < line.size(); ++i) {
    const Point& from = line[i - 1];
    const Point& to = line[i];
    if (!follows(from, to)) continue;
    box_.add({{from.x, from.x}, {from.y, from.y}});
    box_.add({{to.x, to.x}, {to.y, to.y}});
    length_ += length_of(from, to);
    longest_ = std::max(longest_, length_of(from, to));
    ++segments_;
  }
}

double LineSampler::step() const {
  const double between_lines = adaptive::square(box_.side()) / length_;
  return std::max(std::min(between_lines / kStepsBetweenLines, box_.side() / kStepsAcrossLayer),
                  length_ / segments_ / kMostStepsInASegment);
}

void LineSampler::sample(OGRGeometryH geometry, std::optional<double> value,
                         const std::function<void(const Point&)>& use) const {
  for_each_line(geometry, value, false, [&](const Line& line) { sample(line, use); });
}

void LineSampler::sample(const Line& line, const std::function<void(const Point&)>& use) const {
  for (std::size_t end = 1; end < line.size(); ++end) {
    const Point& from = line[end - 1];
    const Point& to = line[end];
    if (!follows(from, to)) continue;
    const double steps = std::ceil(length_of(from, to) / step());
    for (std::size_t i = 1; static_cast<double>(i) < steps; ++i) {
      const double share = static_cast<double>(i) / steps;
      use({std::lerp(from.x, to.x, share), std::lerp(from.y, to.y, share),
           std::lerp(from.z, to.z, share)});
    }
  }
}

void add_along(const std::vector<Line>& lines, const std::vector<double>& noise, const ReadJob& job,
               SourcePoints& cloud) {
  if (!job.options.follow_lines) return;
  LineSampler sampler(job.options, cloud.crs_wkt);
  for (const Line& line : lines) sampler.measure(line);
  for (std::size_t i = 0; i < lines.size() && sampler.has_long_segments(); ++i) {
    sampler.sample(lines[i], [&](const Point& point) {
      cloud.points.push_back(point);
      if (!noise.empty()) cloud.noise.push_back(noise[i]);
      ++cloud.along_lines;
      job.hand_over_if_full(cloud);
    });
  }
}

}  // namespace nlpum::plugin

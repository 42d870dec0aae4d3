// SPDX-License-Identifier: MIT
#include "read/gdal/line_sampler.hpp"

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

}  // namespace

void LineSampler::for_each_segment(OGRGeometryH geometry, std::optional<double> value, bool is_ring,
                                   const UseSegment& use) const {
  const OGRwkbGeometryType type = wkbFlatten(OGR_G_GetGeometryType(geometry));
  if (type == wkbPoint || type == wkbMultiPoint) return;
  if (type == wkbCircularString || type == wkbCompoundCurve) {
    const std::unique_ptr<void, decltype(&OGR_G_DestroyGeometry)> chords(
        OGR_G_GetLinearGeometry(geometry, 0, nullptr), OGR_G_DestroyGeometry);
    if (chords) for_each_segment(chords.get(), value, is_ring, use);
    return;
  }
  for (int i = 0; i < OGR_G_GetGeometryCount(geometry); ++i) {
    for_each_segment(OGR_G_GetGeometryRef(geometry, i), value, OGR_GT_IsSurface(type) != 0, use);
  }
  if (type != wkbLineString) return;

  Line line(OGR_G_GetPointCount(geometry));
  for (int i = 0; Point & vertex : line) {
    OGR_G_GetPoint(geometry, i++, &vertex.x, &vertex.y, &vertex.z);
    vertex.z = value.value_or(vertex.z);
  }
  const auto is_level = [&](const Point& vertex) { return vertex.z == line[0].z; };
  if (is_ring && !std::ranges::all_of(line, is_level)) return;
  const auto has_value = [&](const Point& vertex) {
    return !std::isnan(vertex.z) && !(nodata_ && NodataValue(*nodata_).matches(vertex.z));
  };
  for (std::size_t i = 1; i < line.size(); ++i) {
    const bool wraps = is_geographic_ && std::abs(line[i].x - line[i - 1].x) > 180;
    if (has_value(line[i - 1]) && has_value(line[i]) && !wraps) use(line[i - 1], line[i]);
  }
}

void LineSampler::measure(OGRGeometryH geometry, std::optional<double> value) {
  for_each_segment(geometry, value, false, [this](const Point& from, const Point& to) {
    box_.add({{from.x, from.x}, {from.y, from.y}});
    box_.add({{to.x, to.x}, {to.y, to.y}});
    length_ += length_of(from, to);
    longest_ = std::max(longest_, length_of(from, to));
    ++segments_;
  });
}

double LineSampler::step() const {
  const double between_lines = adaptive::square(box_.side()) / length_;
  return std::max(std::min(between_lines / kStepsBetweenLines, box_.side() / kStepsAcrossLayer),
                  length_ / segments_ / kMostStepsInASegment);
}

void LineSampler::sample(OGRGeometryH geometry, std::optional<double> value,
                         const std::function<void(const Point&)>& use) const {
  for_each_segment(geometry, value, false, [&](const Point& from, const Point& to) {
    const double steps = std::ceil(length_of(from, to) / step());
    for (std::size_t i = 1; static_cast<double>(i) < steps; ++i) {
      const double share = static_cast<double>(i) / steps;
      use({std::lerp(from.x, to.x, share), std::lerp(from.y, to.y, share),
           std::lerp(from.z, to.z, share)});
    }
  });
}

}  // namespace nlpum::plugin

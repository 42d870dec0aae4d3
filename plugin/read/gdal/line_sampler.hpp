// SPDX-License-Identifier: MIT
#pragma once

#include <ogr_api.h>

#include <functional>
#include <optional>

#include "base/extent.hpp"
#include "nlpum/geometry.hpp"

namespace nlpum::plugin {

/// Puts points between the vertices of a layer's lines, so that a line counts along its whole
/// length. Their spacing depends on the lines alone, and not on the raster's cells.
///
/// Polygons count as lines only where a ring is level, as a shore or a closed contour is.
class LineSampler {
 public:
  /// A segment is left alone if an end has the value `nodata`, or if it crosses the date line.
  LineSampler(std::optional<double> nodata, bool is_geographic)
      : nodata_(nodata), is_geographic_(is_geographic) {}

  /// Call it for every geometry first. `value`, if given, replaces z.
  void measure(OGRGeometryH geometry, std::optional<double> value);

  /// Whether any of the measured segments is long enough to get points.
  [[nodiscard]] bool has_long_segments() const { return longest_ > 0 && longest_ > step(); }

  void sample(OGRGeometryH geometry, std::optional<double> value,
              const std::function<void(const Point&)>& use) const;

 private:
  using UseSegment = std::function<void(const Point& from, const Point& to)>;

  void for_each_segment(OGRGeometryH geometry, std::optional<double> value, bool is_ring,
                        const UseSegment& use) const;
  [[nodiscard]] double step() const;

  std::optional<double> nodata_;
  bool is_geographic_;
  adaptive::Box box_;
  double length_ = 0;
  double longest_ = 0;
  double segments_ = 0;
};

}  // namespace nlpum::plugin

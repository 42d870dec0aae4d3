// SPDX-License-Identifier: MIT
#pragma once

#include <ogr_api.h>

#include <functional>
#include <optional>

#include "base/extent.hpp"
#include "nlpum/geometry.hpp"
#include "read/common/reader.hpp"

namespace nlpum::plugin {

/// Puts points between the vertices of a layer's lines, so that a line counts along its whole
/// length. Their spacing depends on the lines alone, and not on the raster's cells.
///
/// Polygons count as lines only where a ring is level, as a shore or a closed contour is.
class LineSampler {
 public:
  /// `crs_wkt` is the source's own. A segment is left alone if an end has the value of -srcnodata,
  /// or if it crosses the date line.
  LineSampler(const ReadOptions& options, const std::string& crs_wkt);

  /// Call it for every geometry first. `value`, if given, replaces z.
  void measure(OGRGeometryH geometry, std::optional<double> value);
  void measure(const Line& line);

  /// Whether any of the measured segments is long enough to get points.
  [[nodiscard]] bool has_long_segments() const { return longest_ > 0 && longest_ > step(); }

  void sample(OGRGeometryH geometry, std::optional<double> value,
              const std::function<void(const Point&)>& use) const;
  void sample(const Line& line, const std::function<void(const Point&)>& use) const;

 private:
  [[nodiscard]] bool follows(const Point& from, const Point& to) const;
  [[nodiscard]] double step() const;

  std::optional<double> nodata_;
  bool is_geographic_ = false;
  adaptive::Box box_;
  double length_ = 0;
  double longest_ = 0;
  double segments_ = 0;
};

/// Whether all the vertices have one height.
bool is_level(const Line& line);

/// Adds the points between the vertices of the lines, if the job asks for those. `noise` is that of
/// each line, or empty.
void add_along(const std::vector<Line>& lines, const std::vector<double>& noise, const ReadJob& job,
               SourcePoints& cloud);

}  // namespace nlpum::plugin

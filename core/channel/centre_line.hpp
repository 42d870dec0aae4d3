// SPDX-License-Identifier: MIT
// Places here lie in a plane whose x and y have one scale.
#pragma once

#include <optional>
#include <vector>

#include "line/segment_tree.hpp"

namespace nlpum::channel {

struct Station {
  double along = 0;
  double across = 0;  ///< Positive on the left.
};

inline Point moved(const Point& place, const Point& way, double times) {
  return {place.x + times * way.x, place.y + times * way.y};
}

inline Point left_of(const Point& way) { return {-way.y, way.x}; }

/// Measures places along and across a line, which runs straight on beyond its ends. Thread-safe.
class CentreLine {
 public:
  /// No vertex may repeat the one before it.
  explicit CentreLine(Line line);

  [[nodiscard]] double length() const { return along_.back(); }
  [[nodiscard]] Point at(double along) const;
  /// The unit vector along the line, taken over `span` each way so that small kinks do not count.
  [[nodiscard]] Point heading(double along, double span) const;

  [[nodiscard]] double distance(const Point& place, double limit) const {
    return segments_.nearest(place, limit).distance;
  }
  /// Nothing if the place is `limit` or more from the line.
  [[nodiscard]] std::optional<Station> locate(const Point& place, double limit) const;
  /// Falls from 1 to 0 towards the middle of a bend, where stations jump from one arm to the other.
  [[nodiscard]] double trust(const Point& place, const Station& station) const;

 private:
  Line line_;
  line::SegmentTree segments_;
  std::vector<double> along_;
  std::vector<Point> tangents_;
};

}  // namespace nlpum::channel

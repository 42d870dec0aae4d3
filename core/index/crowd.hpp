// SPDX-License-Identifier: MIT
// The arithmetic that merges points, for crowds in memory and for those too large for it.
#pragma once

#include <algorithm>
#include <cmath>

#include "index/box.hpp"
#include "nlpum/geometry.hpp"

namespace nlpum::adaptive {

/// The mean of the points at one position.
class Repeats {
 public:
  explicit Repeats(const Point& first) : first_(first) {}

  /// Returns false, and does nothing, if the point stands elsewhere.
  bool add(const Point& point) {
    if (point.x != first_.x || point.y != first_.y) {
      return false;
    }
    offset_ += point.z - first_.z;
    ++count_;
    return true;
  }

  [[nodiscard]] Point mean() const { return {first_.x, first_.y, first_.z + offset_ / count_}; }

 private:
  Point first_;
  double offset_ = 0;
  double count_ = 1;
};

/// The centroid, in x, y and z, of the points near the median height. A centroid keeps planes.
/// `scan(use)` calls `use` with each point, from `first` on, and `median_of(value)` gives the
/// upper median of value(point).
template <class Scan, class Median>
Point robust_centroid(const Point& first, const Scan& scan, const Median& median_of) {
  // Points farther from the median than this many median deviations are blunders, or lie beyond a
  // cliff. Not a round number, so that rounded heights never tie with it.
  constexpr double kOutlierDeviations = 5.0371;
  const double median = median_of([](const Point& point) { return point.z; });
  const auto deviation = [median](const Point& point) { return std::abs(point.z - median); };
  const double limit = kOutlierDeviations * median_of(deviation);
  Point sum;
  Box box;
  double count = 0;
  scan([&](const Point& point) {
    const double kept = deviation(point) <= limit ? 1 : 0;
    sum.x += kept * (point.x - first.x);
    sum.y += kept * (point.y - first.y);
    sum.z += kept * (point.z - median);
    count += kept;
    box.x.add(point.x);
    box.y.add(point.y);
  });
  // Rounding must not carry the centroid out of its bin.
  return {std::clamp(first.x + sum.x / count, box.x.low, box.x.high),
          std::clamp(first.y + sum.y / count, box.y.low, box.y.high), median + sum.z / count};
}

}  // namespace nlpum::adaptive

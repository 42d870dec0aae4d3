// SPDX-License-Identifier: MIT
// Merges points that share a bin. The arithmetic is here so that out_of_core/ can use it too.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include "base/extent.hpp"
#include "index/bins.hpp"
#include "index/buffer.hpp"
#include "index/constants.hpp"
#include "index/weighted_mean.hpp"
#include "nlpum/geometry.hpp"

namespace nlpum::adaptive {

/// Of an even count, the higher middle value. Reorders the values.
inline double upper_median(std::span<double> values) {
  const auto middle = values.subspan(values.size() / 2).begin();
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

/// The mean of the points at one position.
template <class Item>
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

template <>
class Repeats<NoisyPoint> {
 public:
  explicit Repeats(const NoisyPoint& first) : first_(first) { mean_.add(first); }

  bool add(const NoisyPoint& point) {
    if (point.x != first_.x || point.y != first_.y) {
      return false;
    }
    mean_.add(point);
    return true;
  }

  [[nodiscard]] NoisyPoint mean() const { return mean_.mean(); }

 private:
  Point first_;
  WeightedMean mean_;
};

/// The centroid in x, y and z of the points near the median height. The centroid of points on a
/// plane lies on that plane. `scan(use)` must call `use` with each point, starting with `first`,
/// and `median_of(value)` must return the upper median of value(point).
template <class Scan, class Median>
Point robust_centroid(const Point& first, const Scan& scan, const Median& median_of) {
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

struct Merged {
  Buffer<Point> points;
  Buffer<double> noise{};   ///< Of each point, or empty.
  std::size_t repeats = 0;  ///< How many of the given points stood where another did.
};

/// Sorts the points into the Morton order of their bins, averages repeated positions, and then
/// replaces the points of each dense bin by their robust_centroid().
Merged sort_and_merge(std::vector<Point> points, const Bins& bins, int threads);

/// The same by weight, with weighted_centroid().
Merged sort_and_merge(std::vector<NoisyPoint> points, const Bins& bins, int threads);

/// Whichever of the two suits. `noise` is empty, or has a value for each point.
Merged sort_and_merge(std::vector<Point> points, std::vector<double> noise, const Bins& bins,
                      int threads);

}  // namespace nlpum::adaptive

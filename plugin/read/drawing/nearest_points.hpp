// SPDX-License-Identifier: MIT
#pragma once

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "base/extent.hpp"

namespace nlpum::plugin {

/// A k-d tree in plan, which is the order of its points alone.
class NearestPoints {
 public:
  struct Found {
    double distance_squared;
    Point point;
  };

  explicit NearestPoints(std::vector<Point> points) : points_(std::move(points)) {
    sort(points_, false);
  }

  /// Up to `count` points, the nearest first.
  [[nodiscard]] std::vector<Found> around(const Point& place, std::size_t count) const {
    std::vector<Found> found;
    search(points_, false, place, count, found);
    return found;
  }

 private:
  static void sort(std::span<Point> points, bool by_y) {
    if (points.size() < 2) return;
    const std::size_t middle = points.size() / 2;
    std::ranges::nth_element(points, points.begin() + static_cast<std::ptrdiff_t>(middle), {},
                             by_y ? &Point::y : &Point::x);
    sort(points.first(middle), !by_y);
    sort(points.subspan(middle + 1), !by_y);
  }

  static void search(std::span<const Point> points, bool by_y, const Point& place,
                     std::size_t count, std::vector<Found>& found) {
    if (points.empty()) return;
    const std::size_t middle = points.size() / 2;
    const Point& point = points[middle];
    const double squared =
        adaptive::square(point.x - place.x) + adaptive::square(point.y - place.y);
    found.insert(std::ranges::upper_bound(found, squared, {}, &Found::distance_squared),
                 {squared, point});
    if (found.size() > count) found.pop_back();
    const double beyond = by_y ? place.y - point.y : place.x - point.x;
    const auto half = [&](bool is_upper) {
      return is_upper ? points.subspan(middle + 1) : points.first(middle);
    };
    search(half(beyond > 0), !by_y, place, count, found);
    if (found.size() < count || beyond * beyond < found.back().distance_squared)
      search(half(beyond <= 0), !by_y, place, count, found);
  }

  std::vector<Point> points_;
};

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>
#include <vector>

#include "index/box.hpp"
#include "nlpum/geometry.hpp"

namespace nlpum::adaptive {

/// Loose positions, brought within a box and sorted by x.
class Places {
 public:
  Places(std::span<const Point> positions, const Box& box)
      : order_(positions.size()), sorted_(positions.size()) {
    std::iota(order_.begin(), order_.end(), 0);
    std::ranges::sort(order_, {}, [&](std::size_t i) { return positions[i].x; });
    std::ranges::transform(order_, sorted_.begin(), [&](std::size_t i) {
      return Point{std::clamp(positions[i].x, box.x.low, box.x.high),
                   std::clamp(positions[i].y, box.y.low, box.y.high)};
    });
  }

  [[nodiscard]] std::span<const Point> sorted() const { return sorted_; }
  /// Where sorted()[i] stood among the positions.
  [[nodiscard]] std::size_t origin(std::size_t i) const { return order_[i]; }

  /// Those whose x is within the disc's.
  [[nodiscard]] std::span<const Point> beside(const Disc& disc) const {
    return {std::ranges::lower_bound(sorted_, disc.x - disc.radius, {}, &Point::x),
            std::ranges::upper_bound(sorted_, disc.x + disc.radius, {}, &Point::x)};
  }

  [[nodiscard]] bool meet(const Disc& disc) const {
    return std::ranges::any_of(beside(disc), [&](const Point& place) {
      return std::abs(place.y - disc.y) <= disc.radius;
    });
  }

 private:
  std::vector<std::size_t> order_;
  std::vector<Point> sorted_;
};

}  // namespace nlpum::adaptive

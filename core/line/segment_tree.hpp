// SPDX-License-Identifier: MIT
#pragma once

#include <vector>

#include "base/extent.hpp"

namespace nlpum::line {

/// The segments of some lines, in their order, under a tree of boxes. Thread-safe.
class SegmentTree {
 public:
  struct Nearest {
    double distance = 0;
    std::size_t segment = 0;
  };

  explicit SegmentTree(std::span<const Line> lines);

  /// The distance is `limit` if no segment is nearer than that.
  [[nodiscard]] Nearest nearest(const Point& place, double limit) const;

 private:
  void search(std::size_t node, const Point& place, Nearest& squared) const;

  std::vector<std::pair<Point, Point>> segments_;
  /// Node n has the children 2n and 2n + 1. The second half has a box for each segment.
  std::vector<adaptive::Box> boxes_;
};

}  // namespace nlpum::line

// SPDX-License-Identifier: MIT
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "index/buffer.hpp"
#include "index/nodes.hpp"

namespace nlpum::adaptive {

/// The points, sorted and merged, under a quadtree of tight boxes. Thread-safe, and cheap to copy.
class PointTree {
 public:
  struct Neighbour {
    double distance_squared;
    const Point* point;
  };

  /// Points that crowd into a square of side `cell_size` are merged.
  PointTree(std::vector<Point> points, double cell_size, int threads);

  /// A tree that was built in pieces. `heights` are those from before the merging.
  PointTree(Buffer<Point> points, Buffer<Node> nodes, const Range& heights, Trim trim)
      : points_(std::move(points)), nodes_(std::move(nodes)), heights_(heights), trim_(trim) {}

  [[nodiscard]] const Node& root() const { return *nodes_.data(); }
  [[nodiscard]] std::span<const Node> children(const Node& node) const {
    return {nodes_.data() + node.first_child, node.child_count};
  }
  [[nodiscard]] std::span<const Point> points() const { return points_.items(); }
  [[nodiscard]] std::span<const Point> points(const Node& node) const {
    return {points_.data() + node.first, node.count};
  }
  [[nodiscard]] const Range& heights() const { return heights_; }

  /// The point that stands `part` / `whole` of the way through the sorted ones.
  [[nodiscard]] const Point& sample(std::size_t part, std::size_t whole) const;

  /// The points in the disc. The count may stop anywhere above `limit`.
  [[nodiscard]] std::ptrdiff_t count_within(const Disc& disc, int limit) const;
  [[nodiscard]] bool holds_more_than(const Disc& disc, int limit) const {
    return count_within(disc, limit) > limit;
  }
  [[nodiscard]] bool holds_any(const Box& box) const;

  /// Fills `found` with the nearest points, nearest first, and returns the part that is filled.
  [[nodiscard]] std::span<Neighbour> nearest(double x, double y, std::span<Neighbour> found) const;

  void trim() const {
    if (trim_ != nullptr) {
      trim_();
    }
  }

 private:
  Buffer<Point> points_;
  Buffer<Node> nodes_;
  Range heights_;
  Trim trim_ = nullptr;
};

}  // namespace nlpum::adaptive

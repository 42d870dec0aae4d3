// SPDX-License-Identifier: MIT
#pragma once

#include <array>
#include <cstddef>
#include <deque>
#include <span>
#include <vector>

#include "adaptive/index/bins.hpp"
#include "adaptive/index/box.hpp"
#include "adaptive/index/buffer.hpp"

namespace nlpum::adaptive {

/// The points, sorted and merged, under a quadtree of tight boxes. Thread-safe once built.
class PointTree {
 public:
  struct Node {
    Box box;
    std::span<const Point> points;
    std::span<Node> children;
  };
  struct Neighbour {
    double distance_squared;
    const Point* point;
  };

  /// Points that crowd into a square of side `cell_size` are merged.
  PointTree(std::vector<Point> points, double cell_size, int threads);

  [[nodiscard]] const Node& root() const { return root_; }
  [[nodiscard]] std::span<const Point> points() const { return root_.points; }
  [[nodiscard]] const Range& heights() const { return heights_; }

  [[nodiscard]] bool holds_more_than(const Disc& disc, int limit) const;

  /// Fills `found` with the nearest points, nearest first, and returns the part that is filled.
  [[nodiscard]] std::span<Neighbour> nearest(double x, double y, std::span<Neighbour> found) const;

 private:
  void build(const Bins& bins, int threads);

  Buffer<Point> storage_;
  std::deque<std::array<Node, 4>> crown_;  ///< The few nodes near the root.
  Buffer<Node> nodes_{0};
  Node root_;
  Range heights_;
};

}  // namespace nlpum::adaptive

// SPDX-License-Identifier: MIT
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "base/extent.hpp"
#include "index/bins.hpp"
#include "index/buffer.hpp"

namespace nlpum::adaptive {

/// A run of the sorted points, in a tight box. It holds no pointer, so that a file can hold it.
struct Node {
  Box box;
  std::size_t first = 0;
  std::size_t count = 0;
  std::size_t first_child = 0;
  std::size_t child_count = 0;

  [[nodiscard]] bool is_leaf() const { return child_count == 0; }
};

/// A node with no more points than this is a leaf.
constexpr std::size_t kLeafPoints = 32;

/// Splits a node at the coarsest level at which its points differ, so empty levels are skipped. The
/// points must lie in at least two bins. Writes two to four nodes without boxes to `room`, and
/// returns their number.
std::size_t split(const Node& node, std::span<const Point> points, const Bins& bins, Node* room);

/// Builds a quadtree under each of the `roots`, and computes all boxes. The roots come first in the
/// result.
Buffer<Node> build_nodes(std::vector<Node> roots, std::span<const Point> points, const Bins& bins,
                         int threads);

/// The points, sorted and merged, under a quadtree of tight boxes. Thread-safe, and cheap to copy.
class PointTree {
 public:
  struct Neighbour {
    double distance_squared;
    const Point* point;
  };

  /// Sorts the points, merges those that share a bin of side `cell_size`, and builds the tree.
  /// `noise` is empty, or has a standard deviation for each point, by which they are then weighted.
  PointTree(std::vector<Point> points, double cell_size, int threads,
            std::vector<double> noise = {});

  /// Wraps a tree that was built out of core. `heights` is the range before merging.
  PointTree(Buffer<Point> points, Buffer<double> noise, Buffer<Node> nodes, const Range& heights,
            Trim trim)
      : points_(std::move(points)),
        noise_(std::move(noise)),
        nodes_(std::move(nodes)),
        heights_(heights),
        trim_(trim) {}

  [[nodiscard]] const Node& root() const { return *nodes_.data(); }
  [[nodiscard]] std::span<const Node> children(const Node& node) const {
    return {nodes_.data() + node.first_child, node.child_count};
  }
  [[nodiscard]] std::span<const Point> points() const { return points_.items(); }
  [[nodiscard]] std::span<const Point> points(const Node& node) const {
    return {points_.data() + node.first, node.count};
  }
  /// The standard deviation of each of points(), or empty.
  [[nodiscard]] std::span<const double> noise() const { return noise_.items(); }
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
  [[nodiscard]] Neighbour nearest(double x, double y) const {
    Neighbour found{};
    return nearest(x, y, {&found, 1}).front();
  }

  void trim() const {
    if (trim_ != nullptr) {
      trim_();
    }
  }

 private:
  Buffer<Point> points_;
  Buffer<double> noise_;
  Buffer<Node> nodes_;
  Range heights_;
  Trim trim_ = nullptr;
};

}  // namespace nlpum::adaptive

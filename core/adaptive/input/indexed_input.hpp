// SPDX-License-Identifier: MIT
#pragma once

#include <optional>

#include "adaptive/input/barriers.hpp"
#include "index/point_tree.hpp"

namespace nlpum::adaptive {

/// Samples the breaklines as points, more closely spaced than those of `tree`.
std::vector<Point> breakline_points(const PointTree& tree, const Options& options);

/// All that the user has given, indexed: the points, their noise, and the faults and breaklines.
class IndexedInput {
 public:
  /// `tree` includes the breakline_points(). `noise` has the same positions, with the noise for z,
  /// and so is sorted and merged in the same way.
  IndexedInput(PointTree tree, std::optional<PointTree> noise, const AdaptiveOptions& options);

  [[nodiscard]] const PointTree& tree() const { return tree_; }
  [[nodiscard]] const Barriers& barriers() const { return barriers_; }
  [[nodiscard]] bool has_noise() const { return noise_.has_value(); }

  /// The standard deviation of one of the tree's points, if has_noise().
  [[nodiscard]] double noise(const Point* point) const {
    return noise_->points()[point - tree_.points().data()].z;
  }

 private:
  std::optional<PointTree> noise_;
  PointTree tree_;
  Barriers barriers_;
};

}  // namespace nlpum::adaptive

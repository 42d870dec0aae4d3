// SPDX-License-Identifier: MIT
#pragma once

#include <optional>

#include "adaptive/survey/barriers.hpp"
#include "index/point_tree.hpp"

namespace nlpum::adaptive {

/// The points that stand for the breaklines, closer together than those of `tree`.
std::vector<Point> breakline_points(const PointTree& tree, const Options& options);

/// All that the user has given, indexed: the points, their noise, and the faults and breaklines.
class Survey {
 public:
  /// `tree` includes the breakline_points(). `noise` has the same positions, with the noise for z,
  /// and so is sorted and merged in the same way.
  Survey(PointTree tree, std::optional<PointTree> noise, const AdaptiveOptions& options);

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

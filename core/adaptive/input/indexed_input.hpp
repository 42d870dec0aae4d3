// SPDX-License-Identifier: MIT
#pragma once

#include "adaptive/input/barriers.hpp"
#include "index/point_tree.hpp"

namespace nlpum::adaptive {

/// Samples the breaklines as points, more closely spaced than those of `tree`.
std::vector<Point> breakline_points(const PointTree& tree, const Options& options);

/// All that the user has given, indexed: the points, their noise, and the faults and breaklines.
class IndexedInput {
 public:
  /// `tree` includes the breakline_points().
  IndexedInput(PointTree tree, const AdaptiveOptions& options);

  [[nodiscard]] const PointTree& tree() const { return tree_; }
  [[nodiscard]] const Barriers& barriers() const { return barriers_; }
  [[nodiscard]] bool has_noise() const { return !tree_.noise().empty(); }

  /// The standard deviation of one of the tree's points, if has_noise().
  [[nodiscard]] double noise(const Point* point) const {
    return tree_.noise()[point - tree_.points().data()];
  }

 private:
  PointTree tree_;
  Barriers barriers_;
};

}  // namespace nlpum::adaptive

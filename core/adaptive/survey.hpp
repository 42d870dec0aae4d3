// SPDX-License-Identifier: MIT
#pragma once

#include <optional>

#include "adaptive/fault/barriers.hpp"
#include "adaptive/index/point_tree.hpp"

namespace nlpum::adaptive {

/// All that the user has given, indexed: the points, their noise, and the faults and breaklines.
class Survey {
 public:
  Survey(std::vector<Point> points, const Options& options);

  [[nodiscard]] const PointTree& tree() const { return tree_; }
  [[nodiscard]] const Barriers& barriers() const { return barriers_; }
  [[nodiscard]] bool has_noise() const { return noise_.has_value(); }

  /// The standard deviation of one of the tree's points, if has_noise().
  [[nodiscard]] double noise(const Point* point) const {
    return noise_->points()[point - tree_.points().data()].z;
  }

 private:
  /// The same positions with the noise for z, which are sorted and merged in the same way.
  std::optional<PointTree> noise_;
  PointTree tree_;
  Barriers barriers_;
};

}  // namespace nlpum::adaptive

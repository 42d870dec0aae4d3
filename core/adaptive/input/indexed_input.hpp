// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
#include <vector>

#include "adaptive/input/barriers.hpp"
#include "index/point_tree.hpp"

namespace nlpum::adaptive {

/// All that the user has given, indexed: the points, their noise, and the faults and breaklines.
class IndexedInput {
 public:
  /// The vertices come from line_vertices().
  IndexedInput(PointTree tree, const AdaptiveOptions& options,
               std::optional<PointTree> breakline_vertices = {},
               std::optional<PointTree> fault_vertices = {});

  /// The points alone.
  [[nodiscard]] const PointTree& tree() const { return trees_.front(); }
  /// These two are null if there are none.
  [[nodiscard]] const PointTree* breakline_vertices() const {
    return trees_.size() > 1 ? &trees_.back() : nullptr;
  }
  [[nodiscard]] const PointTree* fault_vertices() const {
    return fault_vertices_ ? &*fault_vertices_ : nullptr;
  }
  [[nodiscard]] const Barriers& barriers() const { return barriers_; }

  // These four cover all known heights: the points and the breaklines' vertices.
  [[nodiscard]] std::span<const PointTree> trees() const { return trees_; }
  [[nodiscard]] const Box& box() const { return extent_.box; }
  [[nodiscard]] const Range& heights() const { return extent_.heights; }
  [[nodiscard]] PointTree::Neighbour nearest(double x, double y) const;

  /// From 0 for a small survey to 1 for a large one.
  [[nodiscard]] double largeness() const;

  [[nodiscard]] bool has_noise() const { return !tree().noise().empty(); }

  /// The standard deviation of one of the tree's points, if has_noise().
  [[nodiscard]] double noise(const Point* point) const {
    return tree().noise()[point - tree().points().data()];
  }

 private:
  std::vector<PointTree> trees_;
  std::optional<PointTree> fault_vertices_;
  Barriers barriers_;
  Extent extent_;
};

}  // namespace nlpum::adaptive

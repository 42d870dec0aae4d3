// SPDX-License-Identifier: MIT
// The plate is cut along known faults and breaklines: no node counts where a line hides it.
#pragma once

#include <functional>
#include <vector>

#include "adaptive/gap/lattice.hpp"
#include "adaptive/input/barriers.hpp"

namespace nlpum::adaptive {

/// Tells which nodes of one block the faults and breaklines hide from a place. Places are in node
/// spacings from the block's first node.
class NodeVisibility {
 public:
  using Coefficient = std::function<double(int column, int row)>;
  using Weights = std::array<double, 4>;

  /// The frame has `side` nodes a side.
  NodeVisibility(const Barriers& barriers, const BlockFrame& frame, int side = kBlockSide)
      : barriers_(barriers), frame_(frame), side_(side) {}

  [[nodiscard]] bool frame_is_clear() const;

  /// Whether no line comes near enough to hide a node of the spline at the place.
  [[nodiscard]] bool is_clear(Vector place) const;

  [[nodiscard]] bool hides(Vector place, int column, int row) const;

  /// The nodes that cannot see all eight of their neighbours.
  [[nodiscard]] std::vector<int> cut_nodes() const;

  /// The weighted sum of the 4 x 4 nodes round the place. Those that are hidden from it count as
  /// the plane through those that are not.
  [[nodiscard]] double sum(Vector place, const Weights& across, const Weights& down,
                           const Coefficient& coefficient) const;

  /// As sum(), with the weights of a cubic B-spline.
  [[nodiscard]] double spline_value(Vector place, const Coefficient& coefficient) const;

 private:
  [[nodiscard]] bool reaches(Vector place, double radius) const;

  const Barriers& barriers_;
  BlockFrame frame_;
  int side_;
};

}  // namespace nlpum::adaptive

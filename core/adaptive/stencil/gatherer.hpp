// SPDX-License-Identifier: MIT
#pragma once

#include <vector>

#include "adaptive/index/point_tree.hpp"
#include "adaptive/stencil/stencil.hpp"
#include "adaptive/stencil/thinning.hpp"

namespace nlpum::adaptive {

/// Picks stencils: every point in the disc, then ever sparser ones outward. Plain nearest
/// neighbours would all lie on one ship track or contour. One gatherer serves one thread.
class Gatherer {
 public:
  explicit Gatherer(const PointTree& tree) : tree_(tree) {}

  void gather(const Disc& disc, Layout layout, Stencil& stencil);

 private:
  struct Search {
    Disc disc;
    double reach;  ///< In radii.
    Thinning thinning;
  };

  /// Leaves the chosen points in chosen_.
  void choose(const Search& search);
  void collect(const PointTree::Node& node, const Search& search);
  void offer(std::span<const Point> points, const Search& search);

  const PointTree& tree_;
  Candidates candidates_;
  std::vector<const Point*> offered_;
  std::vector<const Point*> chosen_;
  /// The points within the disc, and their x, y pairs.
  std::size_t held_count_ = 0;
  std::array<const Point*, kStencilSize + 1> held_points_{};
  std::array<float, std::size_t{2} * (kStencilSize + 1)> held_{};
};

}  // namespace nlpum::adaptive

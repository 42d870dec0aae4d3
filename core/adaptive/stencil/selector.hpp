// SPDX-License-Identifier: MIT
#pragma once

#include <vector>

#include "adaptive/common/stencil.hpp"
#include "adaptive/input/indexed_input.hpp"
#include "adaptive/stencil/thinning.hpp"

namespace nlpum::adaptive {

/// Selects the points of a stencil: every point in the disc, then ever sparser ones outward. Plain
/// nearest neighbours could all lie on one ship track or contour. Each thread needs its own.
class StencilSelector {
 public:
  explicit StencilSelector(const IndexedInput& input) : input_(input), tree_(input.tree()) {}

  void select(const Site& site, Stencil& stencil);

 private:
  struct Search {
    Disc disc;
    double reach;        ///< In radii.
    const Site* limits;  ///< If given, points that it may not use are passed over.
  };

  /// Notes the point if it is hidden.
  bool may_use(const Site& site, const Point& point);
  /// The slope on the far side of a line, for a pocket whose own points do not span a plane.
  Vector slope_round(Point point);
  void drop_unusable_held(const Site& site);
  /// Tries a short search, if the disc's points suggest that it will do. Points are taken nearest
  /// first, so a full stencil is the same as that of a long search.
  bool fills_nearby(const Site& site);
  /// Widens the search until the stencil is full or cannot be.
  void fill(Search& search);
  /// Where breaklines fence off too few points, their own heights make up the stencil.
  void add_breakline_vertices(const Search& search);
  /// The chosen ones after the first `points` are vertices, which have no noise.
  void set_noise(std::size_t points, Stencil& stencil) const;

  /// Leaves the chosen points in chosen_.
  void choose(const Search& search);
  void take_candidates(const Veto& veto);
  void collect(const PointTree& tree, const Node& node, const Search& search);
  void offer(std::span<const Point> points, const Search& search);

  const IndexedInput& input_;
  const PointTree& tree_;
  Barriers near_lines_;
  /// The points that the last choose() passed over because a line hid them.
  std::vector<const Point*> hidden_;
  Candidates candidates_;
  std::vector<const Point*> offered_;
  std::vector<const Point*> chosen_;
  /// The points within the disc, and their x, y pairs.
  std::size_t held_count_ = 0;
  std::array<const Point*, kStencilSize + 1> held_points_{};
  std::array<float, std::size_t{2} * (kStencilSize + 1)> held_{};
};

}  // namespace nlpum::adaptive

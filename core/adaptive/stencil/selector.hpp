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

  void select(const Site& site, Sampling sampling, Stencil& stencil);

 private:
  struct Search {
    Disc disc;
    double reach;  ///< In radii.
    Thinning thinning;
    const Site* limits;  ///< If given, points that it may not use are passed over.
  };

  [[nodiscard]] bool may_use(const Site& site, const Point& point) const;
  [[nodiscard]] bool is_walled(const Search& search) const;
  void drop_unusable_held(const Site& site);
  /// Widens the search, and then thins it less, until the stencil is full or cannot be.
  void fill(Search search);
  void set_noise(Stencil& stencil) const;

  /// Leaves the chosen points in chosen_.
  void choose(const Search& search);
  void collect(const Node& node, const Search& search);
  void offer(std::span<const Point> points, const Search& search);

  const IndexedInput& input_;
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

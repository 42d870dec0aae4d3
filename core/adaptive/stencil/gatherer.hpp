// SPDX-License-Identifier: MIT
#pragma once

#include <vector>

#include "adaptive/common/site.hpp"
#include "adaptive/stencil/thinning.hpp"
#include "adaptive/survey/survey.hpp"

namespace nlpum::adaptive {

/// Picks stencils: every point in the disc, then ever sparser ones outward. Plain nearest
/// neighbours would all lie on one ship track or contour. One gatherer serves one thread.
class Gatherer {
 public:
  explicit Gatherer(const Survey& survey) : survey_(survey), tree_(survey.tree()) {}

  void gather(const Site& site, Layout layout, Stencil& stencil);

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

  const Survey& survey_;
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

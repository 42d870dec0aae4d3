// SPDX-License-Identifier: MIT
#include "adaptive/input/indexed_input.hpp"

#include "adaptive/common/numerics.hpp"
#include "adaptive/input/constants.hpp"

#include "adaptive/cover/cover.hpp"

namespace nlpum::adaptive {

IndexedInput::IndexedInput(PointTree tree, const AdaptiveOptions& options,
                           std::optional<PointTree> breakline_vertices,
                           std::optional<PointTree> fault_vertices)
    : fault_vertices_(std::move(fault_vertices)),
      barriers_(options, spacing_at(tree, tree.sample(1, 2)).radius) {
  trees_.push_back(std::move(tree));
  if (breakline_vertices) {
    trees_.push_back(std::move(*breakline_vertices));
  }
  for (const PointTree& known : trees_) {
    extent_.add({known.root().box, known.heights()});
  }
}

PointTree::Neighbour IndexedInput::nearest(double x, double y) const {
  const PointTree::Neighbour point = tree().nearest(x, y);
  return trees_.size() == 1 ? point
                            : std::ranges::min(point, trees_.back().nearest(x, y), {},
                                               &PointTree::Neighbour::distance_squared);
}

double IndexedInput::largeness() const {
  return smooth_step(static_cast<double>(tree().points().size()), kSmallSurvey, kLargeSurvey);
}

}  // namespace nlpum::adaptive

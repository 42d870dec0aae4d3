// SPDX-License-Identifier: MIT
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "nlpum/geometry.hpp"

namespace nlpum::values {

/// Takes the spatial correlation out of values at points, so that least squares applies to them.
/// Each point but the first gives one contrast: its value, less what kriging from its nearest
/// earlier points predicts, over the error of that prediction (Vecchia, 1988).
struct Contrasts {
  std::vector<std::vector<std::size_t>> members;  ///< The points of each contrast.
  std::vector<std::vector<double>> weights;       ///< One for each member. They sum to 0.
  double log_determinant = 0;                     ///< Of the covariance that was taken out.

  [[nodiscard]] std::vector<double> of(std::span<const double> values) const;
};

/// Calls `use` with the contrasts under each of a range of variograms, from rough and noisy to
/// smooth and exact. Needs two points or more, in a shuffled order.
void for_each_variogram(std::span<const Point> points, bool geographic,
                        const std::function<void(const Contrasts&)>& use);

}  // namespace nlpum::values

// SPDX-License-Identifier: MIT
#pragma once

#include "adaptive/cliff/constants.hpp"
#include "adaptive/cliff/step_scorer.hpp"

namespace nlpum::adaptive {

/// One explanation of a stencil's heights: a smooth surface plus up to three steps.
struct CliffHypothesis {
  Sides sides;
  Steps steps;      ///< With first estimates of their jumps.
  double rest = 0;  ///< The misfit that is left.
  /// The penalty for the steps' parameters, in log-likelihood.
  double cost = 0;
  double net_gain = 0;  ///< Log-likelihood gained, less the cost.
  bool tapers = false;  ///< Whether `rest` allows for a jump that changes along the cliff.
};

struct SearchLimits {
  /// The search stops when the misfit is down to this.
  double enough;
  double further;       ///< A step is added to others only while the misfit is above this.
  double lowest_cliff;  ///< In z units.
};

/// Adds cliffs greedily, one at a time, and returns the hypothesis with the greatest net gain. It
/// may have no steps.
CliffHypothesis search_for_cliffs(const StepScorer& scorer, const Stencil& stencil,
                                  const SearchLimits& limits);

}  // namespace nlpum::adaptive

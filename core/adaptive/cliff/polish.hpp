// SPDX-License-Identifier: MIT
#pragma once

#include "adaptive/cliff/step_scorer.hpp"

namespace nlpum::adaptive {

/// The stencil's points parted into a high and a low side.
struct Split {
  Column sides{};
  double rest = 0;  ///< The misfit that is left.
  /// The penalty for the points that were moved, in log-likelihood.
  double cost = 0;
  double jump = 0;  ///< As StepScorer::jump() gives it.
};

enum class Moves {
  kAcross,    ///< Points change sides.
  kOntoFace,  ///< They may also stop part-way up, as on a real cliff's face.
};

/// Improves a split by moving one point at a time, while a move gains more than it costs.
Split polish(const StepScorer& scorer, const Column& sides, Moves moves);

}  // namespace nlpum::adaptive

// SPDX-License-Identifier: MIT
#pragma once

#include "adaptive/common/site.hpp"
#include "adaptive/fit/solver.hpp"
#include "adaptive/patch/ground.hpp"
#include "adaptive/patch/step.hpp"

namespace nlpum::adaptive {

/// A local surface over one disc: steps for its cliffs, plus a smooth fit to what they leave.
/// Heights are above the stencil's base.
struct Patch {
  Site site;
  Ground ground;
  Stencil stencil;
  Column heights{};  ///< The stencil's, less the steps.
  Fit fit;
  /// Values are left alone within `free`, and bend to stay within `margin` of it.
  Range free;
  double margin = 0;
  /// Multiplies the disc's weight in the blend.
  double trust = 1;
  bool in_floats = false;  ///< Whether its kernels are summed in single precision.
  double step_cost = 0;    ///< Log-likelihood that the steps owe for their freedom.
  double sureness = 0;     ///< Up to 1. The steps' jumps are scaled by it.
  Steps steps;
  /// How much of its weight the patch hands to the gap fill, away from its points.
  double gap_share = 0;
};

}  // namespace nlpum::adaptive

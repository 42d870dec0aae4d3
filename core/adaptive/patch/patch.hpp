// SPDX-License-Identifier: MIT
#pragma once

#include "adaptive/common/stencil.hpp"
#include "adaptive/fit/model.hpp"
#include "adaptive/fit/solver.hpp"
#include "adaptive/patch/step.hpp"

namespace nlpum::adaptive {

/// What the patches of one region share: the kernel, the noise, and how the points were sampled.
struct RegionModel {
  Model model;
  /// The median RbfFit::variance in the region, after cliffs are taken out.
  double variance = 0;
  bool noisy = false;
  double noise = 0;  ///< The standard deviation of a usual point.
  /// How clearly the points lie along lines, from 0 to 1. Scattered points can get a small value by
  /// chance.
  double linearity = 0;
  double contour_interval = 0;  ///< 0 unless the points lie on contour lines.
  double quantum = 0;           ///< The unit that heights are rounded to, if any.
  /// The radius of a disc among the region's points.
  double usual_radius = 0;
};

/// A local surface over one disc: steps for its cliffs, plus a smooth fit to what they leave.
/// Heights are above the stencil's base.
struct Patch {
  Site site;
  RegionModel region;
  Stencil stencil;
  /// The stencil's heights with the steps subtracted.
  Column heights{};
  RbfFit fit;
  /// Values are left alone within `free`, and bend to stay within `margin` of it.
  Range free;
  double margin = 0;
  /// Multiplies the disc's weight in the blend.
  double nonlinear_weight = 1;
  bool in_floats = false;  ///< Whether its kernels are summed in single precision.
  /// The steps to a radius of the lattice that its fit is interpolated from, or 0 for none.
  int lattice_steps = 0;
  /// The penalty for the steps' parameters, in log-likelihood.
  double step_cost = 0;
  /// The confidence in the steps, from 0 to 1. Their jumps are scaled by it.
  double confidence = 0;
  Steps steps;
  double gap_fraction = 0;   ///< The gap fill's largest share in the disc.
  double given_to_gaps = 1;  ///< The fraction of its weight that the gap fill may have.
};

}  // namespace nlpum::adaptive

// SPDX-License-Identifier: MIT
// The tuned constants of fitting, weighting and limiting a patch. Lengths are in disc radii. The
// relief is the range of all heights, and the usual variance is RegionModel::variance.
#pragma once

#include "base/extent.hpp"

namespace nlpum::adaptive {

// Refits.

/// A refit with another kernel or anisotropy must gain this much log-likelihood, and this much more
/// for each point that its stencil is short of a full one. A few points are easily overfitted.
constexpr double kRefitLead = 0.01;
constexpr double kLeadPerMissingPoint = 0.15;
/// The rough kernel's nugget in a noisy region.
constexpr double kRoughNoise = 0.5;
/// A patch is refitted with a new anisotropy at most this often.
constexpr int kRidgeRefits = 2;
/// A further refit is tried only after one that gained this much. Trying it always takes a fifth
/// more solves, and gains 0.2% on terrain.
constexpr double kRidgePromise = 4;
/// A refit is not tried for an anisotropy whose axes have a smaller ratio than this. At 1.7 the
/// error on terrain is 1% larger.
constexpr double kLeastAnisotropy = 1.4;
/// The number of refits that steer the nugget towards a known noise level, and the nugget's upper
/// bound.
constexpr int kNoiseRefits = 3;
constexpr double kMostNugget = 1e4;
/// Smoothing moves no point by more than this many times the noise.
constexpr double kMostMove = 3;
/// Rounded heights count as noise where a stencil spans fewer rounding units than this, because
/// they would otherwise form terraces.
constexpr double kFewQuanta = 6.5;

// Shortcuts, which are taken only when the cell size is known.

/// A patch is solved and summed in single precision if its float_error() is below this
/// fraction of the relief.
constexpr double kFloatError = 2e-6;
/// A wide disc's thin-plate spline is summed on a lattice whose nodes are this many cells apart,
/// within the limits on the steps to a radius. It pays once the nodes are two cells apart.
constexpr double kLatticeSpacing = 4;
constexpr int kFewestLatticeSteps = 6;
constexpr int kMostLatticeSteps = 24;

// The non-linear weight.

/// The exponent t in the weight 1 / (usual variance + variance)^t.
constexpr double kWeightPower = 0.5;
/// This fraction of the steps' penalty is taken off the logarithm of the weight, so that the
/// simpler of two patches counts for more.
constexpr double kStepCostFraction = 0.1;
/// Errors below this fraction of the relief count as zero, so that rounding does not rank patches.
constexpr double kNegligibleError = 1e-5;

// Limits on overshoot.

/// A fit whose errors are below this fraction of its stencil's range may pass that range freely, so
/// that it can reach summits between the points.
constexpr double kSmoothError = 0.01;
/// Neither a patch nor the gap fill passes the range of all heights by more than this fraction of
/// the relief.
constexpr double kGlobalMargin = 0.1;

// Known faults.

/// The number of viewpoints that are tried in a disc that a fault cuts.
constexpr int kTrialViewpoints = 24;
/// Beyond a fault's tip, a patch's weight fades to zero over an angle with this squared sine (30
/// degrees).
constexpr double kTipFadeSineSquared = 0.25;

// The standard error.

/// The kriging variance is multiplied by this. The model was chosen to suit the same points, so it
/// underestimates its errors a little.
constexpr double kInflation = 1.1;
/// A further factor for points on tracks or contours.
constexpr double kLinesInflation = 1.3;
/// This replaces kInflation where the smoothest kernel was chosen, since such terrain is usually
/// smoother still.
constexpr double kSmoothestInflation = 0.3;
/// The variance is scaled by the leave-one-out errors of the points within this squared radius. The
/// whole stencil's misfit joins that mean with the weight of this many points.
constexpr double kCentralRadiusSquared = 1.5;
constexpr double kPriorPoints = 0.02;
/// A cliff may really lie this many half-widths of its ramp from where it was traced.
constexpr double kCliffDoubt = 3;

// Slope, aspect and curvature.

/// The step of the central differences, in usual radii. It is far below any feature of the surface,
/// and far above rounding.
constexpr double kDerivativeStep = 0.004;

}  // namespace nlpum::adaptive

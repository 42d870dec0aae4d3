// SPDX-License-Identifier: MIT
#include "adaptive/patch/limits.hpp"

#include <cmath>

#include "adaptive/common/numerics.hpp"
#include "adaptive/patch/constants.hpp"

namespace nlpum::adaptive {
namespace {

double nonlinear_weight(const Patch& patch, double relief) {
  const Stencil& stencil = patch.stencil;
  double held = 0;
  for (int i = 0; i < stencil.size; ++i) {
    held += stencil.radius_squared(i) < 1 ? 1 : 0;
  }
  const double usual = patch.region.variance + square(kNegligibleError * relief);
  const double excess = usual > 0 ? std::min(patch.fit.variance / usual, 1e20) : 1;
  const double penalty = kWeightPower * std::log((kVarianceFloor + excess) / (kVarianceFloor + 1)) +
                         kStepCostFraction * patch.step_cost;
  return std::exp(-penalty * std::min(held / kPointsForFullWeighting, 1.0));
}

void limit_to_stencil(Patch& patch, const Range& heights) {
  const Stencil& stencil = patch.stencil;
  const double variance = patch.fit.variance + std::numeric_limits<double>::min();
  const auto exactness = [&](double error) { return square(error) / (square(error) + variance); };
  // If the stencil's points lie on a plane, the patch may continue it over the whole range of
  // heights.
  const double planar = exactness(kPlanarError * heights.length());
  patch.free = {std::lerp(stencil.heights.low, heights.low - stencil.base, planar),
                std::lerp(stencil.heights.high, heights.high - stencil.base, planar)};
  const double smooth = patch.steps.count > 0 ? 0 : exactness(kSmoothError * patch.free.length());
  patch.margin =
      std::min((kLocalMargin + smooth) * patch.free.length(), kGlobalMargin * heights.length());
}

/// Widens a patch's limits at the edge of the points, where a slope continues into the gap fill. A
/// patch that levelled off earlier would leave a ledge, so one that fits as well as usual gets the
/// limits of the gap fill.
void free_at_rim(Patch& patch, const Range& heights, double fraction) {
  fraction *= (1 - patch.confidence) *
              (1 - smooth_step(patch.fit.variance / (patch.region.variance +
                                                     square(kNegligibleError * heights.length())),
                               kRingingVariances.low, kRingingVariances.high));
  if (fraction > 0) {
    patch.free = {std::lerp(patch.free.low, heights.low - patch.stencil.base, fraction),
                  std::lerp(patch.free.high, heights.high - patch.stencil.base, fraction)};
    patch.margin = std::lerp(patch.margin, kGlobalMargin * heights.length(), fraction);
  }
}

void limit_to_contour_band(Patch& patch) {
  const Stencil& stencil = patch.stencil;
  Range radii;
  for (int i = 0; i < stencil.size; ++i) {
    radii.add(stencil.radius_squared(i));
  }
  const double reach = square(std::sqrt(radii.low) + kBandReach);
  patch.free = {};
  for (int i = 0; i < stencil.size; ++i) {
    if (stencil.radius_squared(i) < reach) {
      patch.free.add(stencil.z[i]);
    }
  }
  patch.margin = kBandMargin * patch.region.contour_interval +
                 kBandSlope * std::hypot(patch.fit.slope.x, patch.fit.slope.y);
}

}  // namespace

void set_weight_and_limits(Patch& patch, const Range& heights, const Box& box) {
  const bool on_contours = patch.region.contour_interval > 0;
  patch.nonlinear_weight = on_contours ? 1 : nonlinear_weight(patch, heights.length());
  // A plane's contours are exact, and need no band.
  if (on_contours && patch.fit.variance > square(kPlanarError * heights.length())) {
    limit_to_contour_band(patch);
  } else {
    limit_to_stencil(patch, heights);
  }
  free_at_rim(patch, heights, box.holds(patch.site.disc) ? patch.gap_fraction : 1);
}

}  // namespace nlpum::adaptive

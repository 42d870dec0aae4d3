// SPDX-License-Identifier: MIT
#include "adaptive/patch/limits.hpp"

#include <cmath>

#include "adaptive/cover/constants.hpp"
#include "adaptive/patch/constants.hpp"

namespace nlpum::adaptive {
namespace {

double nonlinear_weight(const Patch& patch, double relief) {
  const double usual = patch.region.variance + square(kNegligibleError * relief);
  const double excess = usual > 0 ? std::min(patch.fit.variance / usual, 1e20) : 1;
  // A patch that ignores the faults serves only where no other patch reaches.
  return (patch.stencil.is_blind ? 1e-12 : 1) *
         std::exp(-kWeightPower * std::log((1 + excess) / 2) - kStepCostFraction * patch.step_cost);
}

Range between(const Range& from, const Range& to, double fraction) {
  return {std::lerp(from.low, to.low, fraction), std::lerp(from.high, to.high, fraction)};
}

}  // namespace

void set_weight_and_limits(Patch& patch, const Range& heights) {
  const Stencil& stencil = patch.stencil;
  const RbfFit& fit = patch.fit;
  patch.nonlinear_weight = nonlinear_weight(patch, heights.length());

  // A few points fit well by chance, so their region must vouch for them.
  const double evidence = std::min(static_cast<double>(stencil.freedom()) / kUsualPoints, 1.0);
  const auto exactness = [&](double error) {
    const double variance = fit.variance + (1 - evidence) * patch.region.variance;
    return square(error) / (square(error) + variance + std::numeric_limits<double>::min());
  };
  const double smooth = (1 - patch.confidence) * exactness(kSmoothError * stencil.heights.length());
  // At the rim of a gap or beside a fault, a slope continues past the points, and a patch that
  // levelled off would leave a ledge. So there it may use all heights, unless it fits badly and may
  // be ringing.
  const double trust =
      (1 - patch.confidence) * std::min(square(square(patch.nonlinear_weight)), 1.0);
  const double at_edge = trust * (stencil.hidden > 0 ? evidence : patch.gap_fraction);
  Range widest{heights.low - stencil.base, heights.high - stencil.base};
  patch.free = between(stencil.heights, widest, std::max(smooth, at_edge));
  if (stencil.hidden > 0) {
    // Beside a fault, an exact plane may pass the highest point of all.
    const double rise = std::hypot(fit.slope.x, fit.slope.y);
    widest.add({fit.level - rise, fit.level + rise});
  }
  patch.free = between(patch.free, widest, exactness(kNegligibleError * heights.length()));
  patch.margin = kGlobalMargin * patch.free.length();
}

}  // namespace nlpum::adaptive

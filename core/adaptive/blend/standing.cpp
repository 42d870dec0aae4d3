// SPDX-License-Identifier: MIT
#include "adaptive/blend/standing.hpp"

#include <cmath>

namespace nlpum::adaptive {
namespace {

/// t in the non-linear weight 1 / variance^t.
constexpr double kTrustPower = 0.75;
/// Errors below this share of the whole relief earn no more trust: rounding must not rank patches.
constexpr double kNegligibleError = 1e-5;
/// How far a patch may pass its stencil's heights, and all the heights, as shares of their range.
constexpr double kLocalMargin = 0.15;
constexpr double kGlobalMargin = 0.1;

}  // namespace

void set_standing(Patch& patch, const Range& heights) {
  const Stencil& stencil = patch.stencil;
  const double relief = heights.length();
  const double variance = relief > 0 ? patch.fit.variance / relief / relief : 0;
  patch.trust = std::pow(variance + square(kNegligibleError), -kTrustPower);

  // Where the points lie on a plane, it may go on as far as any point does.
  const Range whole{heights.low - stencil.base, heights.high - stencil.base};
  const double planar = 1 / (1 + variance / square(1e-7));
  patch.free = {std::lerp(stencil.heights.low, whole.low, planar),
                std::lerp(stencil.heights.high, whole.high, planar)};
  patch.margin = std::min(kLocalMargin * patch.free.length(), kGlobalMargin * relief);
}

}  // namespace nlpum::adaptive

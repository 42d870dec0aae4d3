// SPDX-License-Identifier: MIT
#include "adaptive/patch/standing.hpp"

#include <cmath>

#include "adaptive/common/smooth_step.hpp"

namespace nlpum::adaptive {
namespace {

/// t in the non-linear weight 1 / variance^t.
constexpr double kTrustPower = 0.75;
/// A variance below this share of the usual earns no more trust.
constexpr double kTrustFloor = 0.5;
/// A disc with fewer points lies mostly over a gap, where its fit's variance says little. Ranking
/// such discs would print their outlines on the surface.
constexpr double kPointsForTrust = 8;
/// The share of their cost that steps pay in trust: of two readings, the simpler one leads.
constexpr double kStepCostShare = 0.1;
/// Errors below this share of the whole relief count as none: rounding must not rank patches.
constexpr double kNegligibleError = 1e-5;

/// How far a patch may pass its stencil's heights, as a share of their range.
constexpr double kLocalMargin = 0.15;
/// A fit whose errors are below this share of the stencil's heights may be left to find summits.
constexpr double kSmoothError = 0.01;

/// Over this range of times the usual variance, a fit comes to be suspected of ringing.
constexpr Range kOddVariances{4, 16};

/// Between contour lines, the ground keeps to the levels of the lines within this many radii past
/// the nearest, give or take a share of the interval and of the trend over one radius.
constexpr double kBandReach = 1.5;
constexpr double kBandMargin = 0.5;
constexpr double kBandSlope = 0.8;

double trust(const Patch& patch, double relief) {
  const Stencil& stencil = patch.stencil;
  double held = 0;
  for (int i = 0; i < stencil.size; ++i) {
    held += stencil.radius_squared(i) < 1 ? 1 : 0;
  }
  const double usual = patch.ground.variance + square(kNegligibleError * relief);
  const double excess = usual > 0 ? std::min(patch.fit.variance / usual, 1e20) : 1;
  const double distrust = kTrustPower * std::log((kTrustFloor + excess) / (kTrustFloor + 1)) +
                          kStepCostShare * patch.step_cost;
  return std::exp(-distrust * std::min(held / kPointsForTrust, 1.0));
}

void limit_to_stencil(Patch& patch, const Range& heights) {
  const Stencil& stencil = patch.stencil;
  const double variance = patch.fit.variance + std::numeric_limits<double>::min();
  const auto exactness = [&](double error) { return square(error) / (square(error) + variance); };
  // Where the points lie on a plane, it may go on as far as any point does.
  const double planar = exactness(kPlanarError * heights.length());
  patch.free = {std::lerp(stencil.heights.low, heights.low - stencil.base, planar),
                std::lerp(stencil.heights.high, heights.high - stencil.base, planar)};
  const double smooth = patch.steps.count > 0 ? 0 : exactness(kSmoothError * patch.free.length());
  patch.margin =
      std::min((kLocalMargin + smooth) * patch.free.length(), kGlobalMargin * heights.length());
}

/// At the edge of the points a slope runs on into the gap fill. A patch that levelled off before
/// then would leave a ledge, so one that fits as well as usual gets the gap fill's own limits.
void free_at_rim(Patch& patch, const Range& heights, double share) {
  share *= (1 - patch.sureness) *
           (1 - smooth_step(patch.fit.variance / (patch.ground.variance +
                                                  square(kNegligibleError * heights.length())),
                            kOddVariances.low, kOddVariances.high));
  if (share > 0) {
    patch.free = {std::lerp(patch.free.low, heights.low - patch.stencil.base, share),
                  std::lerp(patch.free.high, heights.high - patch.stencil.base, share)};
    patch.margin = std::lerp(patch.margin, kGlobalMargin * heights.length(), share);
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
  patch.margin = kBandMargin * patch.ground.contour_interval +
                 kBandSlope * std::hypot(patch.fit.slope.x, patch.fit.slope.y);
}

}  // namespace

void set_standing(Patch& patch, const Range& heights, const Box& box) {
  const bool on_contours = patch.ground.contour_interval > 0;
  patch.trust = on_contours ? 1 : trust(patch, heights.length());
  // A plane's contours are exact, and need no band.
  if (on_contours && patch.fit.variance > square(kPlanarError * heights.length())) {
    limit_to_contour_band(patch);
  } else {
    limit_to_stencil(patch, heights);
  }
  free_at_rim(patch, heights, box.holds(patch.site.disc) ? patch.gap_share : 1);
}

}  // namespace nlpum::adaptive

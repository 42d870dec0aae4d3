// SPDX-License-Identifier: MIT
// The tuned constants of choosing a patch's points. Lengths are in disc radii. The number of
// points, kStencilSize, is in common/stencil.hpp because it fixes the solver's array sizes.
#pragma once

namespace nlpum::adaptive {

/// A point at distance d from the centre must lie kSeparation * (d - 1) from all points that
/// were taken before it.
constexpr double kSeparation = 0.5;
/// The search starts with the first radius, and grows by the factor until the stencil is full or
/// the last radius is passed.
constexpr double kFirstReach = 2.3;
/// A search that meets so many points nearly always fills the stencil.
constexpr double kPointsToFill = 66;
constexpr double kWidening = 2.5;
constexpr double kLastReach = 500;
/// This is added to each point's relative noise variance, so that none is zero.
constexpr double kLeastNoiseRatio = 1e-6;
/// A quadtree node smaller than this fraction of the required separation is represented by one of
/// its points.
constexpr double kSmallNode = 0.5;
/// Points this close to one line do not determine the slope across it.
constexpr double kTrackHalfWidth = 0.43;
/// Three anchors count as collinear if their triangle's height is below this fraction of its base.
constexpr double kThinnestTriangle = 1e-3;
/// A later candidate for an anchor must be better by this factor, so that rounding never decides
/// between gridded points.
constexpr double kAnchorLead = 1.00137;

}  // namespace nlpum::adaptive

// SPDX-License-Identifier: MIT
// The constants of the filter for the top surface. Lengths are in metres, or in spacings: the side
// of the square that each point nearby has to itself.
#pragma once

namespace nlpum::top {

/// Only the highest point in a square of this side can hide others, so walls and poles cost no more
/// than roofs.
constexpr double kColumnSide = 0.2;
/// The others in it are on top if they are below it by less than this step and slope.
constexpr double kColumnStep = 0.15;
constexpr double kColumnSlope = 2;

/// A point is hidden unless it lies in a disc of this radius that holds no higher point. Smaller
/// discs leave pits in crowns, and larger ones close alleys. Where two thirds of the points are on
/// a crown, one disc in 10,000 is empty by chance.
constexpr float kDiscRadius = 2.1F;
/// In metres. A wider opening is a gap between crowns, however few points fall in it.
constexpr float kWidestDisc = 1.5F;
/// How far from the point the discs' centres are, in radii. Below 1, a point must lie a little way
/// inside, which moves an edge out to about where it was before pulses passed through it.
constexpr float kDiscOffset = 0.6F;
/// That does not apply beside a solid edge, which may bend by this many spacings.
constexpr float kEdgeBend = 0.6F;
/// A point is also seen if a strip through it holds no higher point, as between two crowns. The
/// strip has the disc's area, and this many of its radii to each side.
constexpr float kStripReach = 2;
/// Another point counts as higher if it is higher by this step and slope. They spare ditches, noise
/// and the flanks of crowns.
constexpr float kHigherStep = 0.5F;
constexpr float kHigherSlope = 1;

/// A point is on a wall if, within one spacing, there are points both this far above and below it.
constexpr float kWallHeight = 1.5F;

/// A bird has at most so many others within this radius that are less than a height below it. That
/// grows with the spacing, since few pulses may hit a lone tree.
constexpr int kLargestFlock = 4;
constexpr float kFlockRadius = 4;
constexpr float kBirdHeight = 4;
constexpr float kBirdSpacings = 6;

/// Hidden points make the spacing seem smaller, so a second pass finds more. A third finds few.
constexpr int kPasses = 2;

/// Between these distances from the nearest return, the top falls to the ground. A roof's shadow
/// or a skylight is narrower.
constexpr double kFadeStart = 4;
constexpr double kFadeEnd = 10;
/// On water, it does so between these spacings from the nearest return that stands there.
constexpr double kAfloatFadeStart = 1.5;
constexpr double kAfloatFadeEnd = 2.5;
/// What is this tall keeps its level where the bank beneath it is shaped to meet the water.
constexpr double kTallOnBank = 1;

}  // namespace nlpum::top

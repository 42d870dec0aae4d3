// SPDX-License-Identifier: MIT
// The constants of the filter for the top surface. Lengths are in metres, or in spacings: the side
// of the square that each point nearby has to itself.
#pragma once

namespace nlpum::top {

/// A point is hidden unless it lies in a disc of this radius that holds no higher point. Smaller
/// discs leave pits in crowns, and larger ones close alleys. Where two thirds of the points are on
/// a crown, one disc in 10,000 is empty by chance.
constexpr double kDiscRadius = 2.1;

/// How far from the point the discs' centres are, in radii. Below 1, a point must lie a little way
/// inside, which moves an edge out to about where it was before pulses passed through it.
constexpr double kDiscOffset = 0.6;

/// That does not apply beside a solid edge, which may bend by this many spacings.
constexpr double kEdgeBend = 0.6;

/// Another point counts as higher if it is higher by this step and slope. They spare ditches, kerbs
/// and noise. Chosen by eye.
constexpr double kHigherStep = 0.5;
constexpr double kHigherSlope = 0.3;

/// A point is on a wall if, within one spacing, there are points both this far above and below it.
constexpr double kWallHeight = 1.5;

/// A bird has at most so many others near it that are less than this far below it.
constexpr int kLargestFlock = 4;
constexpr double kBirdHeight = 6;

/// Hidden points make the spacing seem smaller, so a second pass finds more. A third finds few.
constexpr int kPasses = 2;

}  // namespace nlpum::top

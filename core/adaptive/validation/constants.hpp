// SPDX-License-Identifier: MIT
// The tuned constants of outlier detection and of cross-validation.
#pragma once

#include <cstddef>

namespace nlpum::adaptive {

// Outliers.

/// A point is compared with this many neighbours. The local relief is the median absolute deviation
/// of their heights.
constexpr std::size_t kOutlierNeighbours = 14;
/// A point is not a suspect if two neighbours are closer to its height than this fraction of its
/// distance from their median.
constexpr double kSimilarHeight = 0.25;
/// A suspect differs from that median by this many local reliefs, and an outlier differs as much
/// from the surface of the other points.
constexpr double kLocalReliefs = 2.5;
/// An outlier also differs from that surface by this many standard errors.
constexpr double kStandardErrors = 7;
/// It also differs by this fraction of the range of all heights, which matters where the standard
/// error is zero.
constexpr double kLeastMiss = 1e-4;

// Cross-validation.

/// Up to this many points, each is a fold by itself. Beyond it the folds grow fewer, so that the
/// work stays the same, until kFewestFolds are left.
constexpr std::size_t kMostFolds = 200;
constexpr std::size_t kFewestFolds = 16;
/// The residuals of this many points give the figures to about 1%, unless their tails are long.
constexpr std::size_t kEnoughResiduals = 50'000;
/// Fewer points than this may line up by chance.
constexpr std::size_t kFewestOnLines = 50;
/// Points lie along lines where the gap beside most of them is this many times the distance to
/// their 4th nearest neighbour.
constexpr double kGapOverSpacing = 2.4;

}  // namespace nlpum::adaptive

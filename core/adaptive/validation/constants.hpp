// SPDX-License-Identifier: MIT
// The tuned constants of outlier detection.
#pragma once

#include <cstddef>

namespace nlpum::adaptive {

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

}  // namespace nlpum::adaptive

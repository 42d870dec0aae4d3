// SPDX-License-Identifier: MIT
// The constants that this implementation adds to the published method, for points that are not
// evenly spread. The paper's own parameters are in PaperOptions.
#pragma once

#include <cstddef>

namespace nlpum::paper {

/// The bins are this many to a disc's radius. A disc then meets at most 9 x 9 bins, so their means
/// never number more than kMostPoints.
constexpr double kBinsPerRadius = 4;
/// A disc with more points uses the bins' means. This is five times what a disc holds on even data.
constexpr std::size_t kMostPoints = 128;
/// A disc with fewer points is widened, because the indicator needs more points than a plane has
/// coefficients.
constexpr std::size_t kFewestPoints = 4;
/// It is widened until it holds this many. That is more bins than one straight track can cross, so
/// the points span two dimensions.
constexpr std::size_t kWidenedPoints = 16;
/// After this many doublings it uses the bins' means, since a search would cross too many rows of
/// the finest bins.
constexpr std::size_t kLastLevelOfPoints = 2;
/// Of two points closer than this many radii only one is used, or their noise would set the slope
/// of the whole patch.
constexpr double kClosestNodes = 1.0 / 64;
/// A patch may pass its points' heights by this fraction of their range. The first is wide enough
/// to leave the classical method's ringing as it is, and the second applies to clustered points.
constexpr double kEvenMargin = 0.5;
constexpr double kUnevenMargin = 0.1;
/// The margin is at least this fraction of the range of all heights, so that a smooth slope
/// continues past a disc's last point.
constexpr double kLeastMargin = 0.01;

}  // namespace nlpum::paper

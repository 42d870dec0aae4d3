// SPDX-License-Identifier: MIT
// The tuned constants of the cover of discs.
#pragma once

#include <cstddef>

namespace nlpum::adaptive {

/// A disc's radius divided by the side of its quadtree square. Above 0.71 the discs leave no hole.
constexpr double kOverlap = 1.1;
/// The overlap shrinks to this as the points grow to so many, which saves a quarter of the discs.
/// On rough ground it adds about 0.5% to the error. On very smooth surfaces, whose errors are tiny
/// and cancel between patches, it adds 15%.
constexpr double kLeastOverlap = 0.96;
constexpr double kManyPoints = 1e5;
/// The "usual radius" at a place is that of a disc which holds this many points.
constexpr std::size_t kUsualPoints = 15;
/// A disc that holds more points than this is split in four. It must be less than kStencilSize, so
/// that a patch passes through every point in its disc.
constexpr int kMostPoints = 26;
/// In a large survey of rough ground, discs grow by this factor and hold up to so many points. That
/// saves another quarter of them, and adds about 0.3% to the error. Smooth surfaces would lose 7%.
constexpr double kMostGrowth = 1.18;
constexpr int kMostPointsWhenGrown = 34;
/// The covered square is at least this many times as wide as the points' box.
constexpr double kDomainOverBox = 16;
/// The usual radius and the trend of the whole input are taken from this many points.
constexpr std::size_t kSurveySamples = 255;

}  // namespace nlpum::adaptive

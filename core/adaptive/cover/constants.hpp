// SPDX-License-Identifier: MIT
// The tuned constants of the cover of discs.
#pragma once

#include <cstddef>

namespace nlpum::adaptive {

/// A disc's radius divided by the side of its quadtree square. Above 0.71 the discs leave no hole.
constexpr double kOverlap = 1.1;
/// A smaller overlap needs a quarter fewer discs. On rough ground it adds about 0.5% to the error,
/// but 0.9 adds 1 to 2%. On smooth surfaces the errors of overlapping patches cancel, and it would
/// add 15%.
constexpr double kRoughOverlap = 0.96;
/// With fewer points than this, the smaller overlap would save no time worth having.
constexpr std::size_t kManyPoints = 1 << 16;
/// The "usual radius" at a place is that of a disc which holds this many points.
constexpr std::size_t kUsualPoints = 15;
/// A disc that holds more points than this is split in four. It must be less than kStencilSize, so
/// that a patch passes through every point in its disc.
constexpr int kMostPoints = 26;
/// The covered square is at least this many times as wide as the points' box.
constexpr double kDomainOverBox = 16;
/// The usual radius of the whole input is the median over this many points.
constexpr std::size_t kSpacingSamples = 255;

}  // namespace nlpum::adaptive

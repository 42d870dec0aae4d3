// SPDX-License-Identifier: MIT
// Under -surface, a source's points are sorted by what their classes and returns make them good
// for. Whether its classes can be trusted is known only when all sources have been read.
#pragma once

#include <array>
#include <bit>

#include "base/extent.hpp"
#include "cloud/point_batch.hpp"
#include "filter/surface/classes.hpp"

namespace nlpum::plugin {

enum PointUse {
  kGridded,    ///< Or, for the top surface, given to its filter.
  kClassed,    ///< Classed as ground.
  kOnWater,    ///< Classed as water.
  kCandidate,  ///< Given to the ground filter, unless the source turns out to be classified.
  kContext,    ///< A sample of what is not ground. It shows the filter where a roof runs on.
  kBed,        ///< Classed as the bed under water. They are among the ground too.
  kSample,     ///< Half of the last returns that are not ground by class. Water has none above it.
  kUseCount
};

struct UseStats {
  std::size_t all = 0;  ///< The points of any use or none.
  adaptive::Box box;    ///< Of those.
  std::array<std::size_t, kUseCount> counts{};
  ClassCounts classes;  ///< Before clipping, so that a window is judged as the whole is.

  void add(const UseStats& next);
};

/// A hash, for samples that must not depend on the order of the points.
inline std::uint64_t scrambled_position(const Point& point) {
  constexpr std::uint64_t kMix = 0x9E3779B97F4A7C15U;
  const std::uint64_t mixed = std::bit_cast<std::uint64_t>(point.x) * kMix;
  return (mixed ^ (mixed >> 32) ^ std::bit_cast<std::uint64_t>(point.y)) * kMix;
}

/// kClassed, kOnWater, kCandidate, or kUseCount for a point that cannot be ground.
PointUse use_for_ground(const LidarAttributes& point, const ClassMeanings& meanings);

/// The batches have no attributes. `stats` holds the classes that have been read so far.
std::array<PointBatch, kUseCount> sort_by_use(PointBatch batch, const ReadOptions& options,
                                              UseStats& stats);

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
// Under -surface, a source's points are sorted by what their classes and returns make them good
// for.
#pragma once

#include <array>

#include "base/extent.hpp"
#include "cloud/point_batch.hpp"
#include "options/request.hpp"
#include "read/common/read_stats.hpp"

namespace nlpum::plugin {

enum PointUse {
  kGridded,    ///< Or, for the top surface, given to its filter.
  kClassed,    ///< Classed as ground or water.
  kCandidate,  ///< Given to the ground filter, unless the source turns out to have ground classes.
  kUseCount
};

struct UseStats {
  adaptive::Box box;  ///< Of the points of any use or none.
  std::size_t classed = 0;
  std::size_t candidates = 0;

  void add(const UseStats& next) {
    box.add(next.box);
    classed += next.classed;
    candidates += next.candidates;
  }
};

/// kClassed, kCandidate, or kUseCount for a point that cannot be ground.
PointUse use_for_ground(const LidarAttributes& point, const ReadOptions& options);

/// Whether the source has ground of its own, so that its candidates are not needed.
bool has_ground_class(const ReadStats& source, const ReadOptions& options);

/// The batches have no attributes. `source` holds what has been read so far.
std::array<PointBatch, kUseCount> sort_by_use(PointBatch batch, const ReadOptions& options,
                                              const ReadStats& source, UseStats& stats);

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#pragma once

#include <span>

#include "adaptive/gap/centroids.hpp"
#include "adaptive/gap/node_values.hpp"
#include "adaptive/gap/spline.hpp"

namespace nlpum::adaptive {

/// Keeps the plate from ringing beside a step. Where the points differ sharply from the level
/// above, a node may not pass the heights of the points and nodes round it. Elsewhere it may, for
/// summits.
class Limiter {
 public:
  /// Takes the block before any correction. Heights are multiplied by `scale`.
  void set(const Spline& spline, std::span<const Centroid> centroids, double scale,
           NodeValues& misfits, NodeValues& scratch);

  /// Cuts a correction down to the room that is left, which it then takes up.
  void apply(NodeValues& correction);

 private:
  NodeValues room_above_;
  NodeValues room_below_;
};

}  // namespace nlpum::adaptive

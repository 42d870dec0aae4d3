// SPDX-License-Identifier: MIT
#pragma once

#include <list>

#include "filter/surface/tiles.hpp"
#include "ground/ground.hpp"

namespace nlpum::plugin {

/// The ground that the filter found, which can be asked about any point of the cloud.
class FoundGround {
 public:
  /// Finds the ground among the candidates. `known` are points around them that have classes.
  FoundGround(Cloud candidates, Cloud known, const MetricFrame& frame, int threads);

  /// The candidates that are ground. Call it once.
  Cloud take_points();

  /// One thread at a time may ask. It is quick if points that are near come together.
  bool is_ground(const Point& point);

 private:
  Tiling tiling_;
  TileRunner runner_;
  std::vector<CloudTile> tiles_;
  std::map<TileKey, TaskInput<ground::TileGround>> grounds_;
  std::list<std::pair<TileKey, ground::GroundTest>> recent_;
};

}  // namespace nlpum::plugin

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
  FoundGround(Cloud candidates, Cloud known, std::vector<Site> sites, int threads);

  /// The candidates that are ground, and road_points() more under underpasses. Call it once.
  Cloud take_points();
  [[nodiscard]] std::size_t road_points() const { return road_points_; }

  /// One thread at a time may ask. It is quick if points that are near come together.
  bool is_ground(const Point& point);

 private:
  Tiling tiling_;
  TileRunner runner_;
  std::vector<CloudTile> tiles_;
  std::map<TileKey, TaskInput<ground::TileGround>> grounds_;
  std::list<std::pair<TileKey, ground::GroundTest>> recent_;
  std::size_t road_points_ = 0;
  std::size_t recent_site_ = 0;
};

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
// The ground filter, which tells bare earth from what stands on it. All lengths are in metres, and
// z points up. This header is private: plugin/ may include it, but it is not installed.
//
// The plane is cut into tiles from the origin on. The caller gives each tile's points to a
// CellMinima, joins those of each tile and its eight neighbours for find_ground(), and then asks a
// GroundTest about each point. No result depends on the order of the points.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "ground/labels.hpp"
#include "nlpum/geometry.hpp"

namespace nlpum::ground {

constexpr int kTileSide = 512;

/// The lowest point in each square metre of a tile. Positions count from the tile's corner.
class CellMinima {
 public:
  void add(const Point& point);
  std::vector<Point> take();

 private:
  void reduce();
  std::vector<Point> points_;
};

/// The ground that was found in and near one tile.
struct TileGround {
  Point corner;   ///< Of the labels, from the tile's.
  Labels labels;  ///< They have no cells if no ground was found.
  /// Points that were not measured: those of the roads under the tile's underpasses.
  std::vector<Point> roads{};
  /// Whether no object could be told from the ground, so that all is ground.
  bool is_too_sparse = false;
};

/// Adds to `near` what matters to a tile of the minima of itself, or of the neighbour that is so
/// many tiles across and up.
void add_neighbour(std::span<const Point> minima, int across, int up, std::vector<Point>& near);

TileGround find_ground(std::vector<Point> points, int threads = 1);

class GroundTest {
 public:
  explicit GroundTest(TileGround ground);

  /// For a point in the tile, from its corner. Threads may share the test.
  [[nodiscard]] bool is_ground(const Point& point) const;

 private:
  struct Raster;
  std::shared_ptr<const Raster> raster_;
  bool is_too_sparse_;
};

}  // namespace nlpum::ground

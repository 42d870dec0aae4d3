// SPDX-License-Identifier: MIT
// Finds lakes, rivers and the sea in a cloud whose ground is known. Lengths are in metres, and z
// points up. This header is private: plugin/ may include it, but it is not installed.
//
// The plane is cut into tiles from the origin on. search_tile() reduces each to the rims of its
// gaps, and find_bodies() judges those of all tiles together. No result depends on the order of the
// points.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "base/extent.hpp"
#include "water/geometry/body.hpp"

namespace nlpum::water {

constexpr int kTileSide = 512;
/// A tile must also be given the points that are this near to it.
constexpr int kTileOverlap = 32;

enum class Return {
  kGround,  ///< It may include those of the next two kinds.
  kWater,
  kBed,
  kSample,  ///< Half of the last returns. Those that are known to be ground may be left out.
};

/// Is given every return, in any order and any number at a time.
using ReturnVisitor = std::function<void(std::span<const Point>, Return)>;
using ReturnSource = std::function<void(const ReturnVisitor&)>;

enum class Cover : std::uint8_t {
  kLand,
  kWet,     ///< It may be water.
  kHidden,  ///< It lies beside such cells, under something that hides the ground.
};

/// A place on the edge of the wet cells.
struct RimPoint {
  Point at;           ///< z is the nearest ground's or a lower return's. NaN if no ground is near.
  float gap = 0;      ///< The distance to that ground.
  float highest = 0;  ///< Of the ground nearby.
  float brink = 0;    ///< The highest of it within two cells.
  float rise = 0;     ///< Its slope away from the water.
  float tilt = 0;     ///< The size of its slope along the rim.
  float cell = 0;
  float spacing = 0;
};

/// A return in the wet cells.
struct WetReturn {
  Point at;
  Return kind = Return::kSample;  ///< Or one of the two classes.
  bool is_sparse = false;         ///< Whether most pulses around it were lost.
};

struct TileWater {
  struct Run {
    int first_cell = 0;
    Cover cover = Cover::kLand;
  };

  adaptive::Box box;  ///< Of the cells.
  double cell = 1;
  int columns = 0;
  std::vector<Run> runs;  ///< The cells, row by row.
  std::vector<RimPoint> rim;
  std::vector<WetReturn> returns;
  int column = 0;  ///< Of the tile.
  int row = 0;

  [[nodiscard]] Cover cover_at(const Point& place) const;
};

/// `site` is the box of all the points.
TileWater search_tile(const ReturnSource& returns, int column, int row, const adaptive::Box& site);

/// A tile that is not among them has no points.
std::vector<Body> find_bodies(std::span<const TileWater> tiles, const adaptive::Box& site,
                              bool is_ground_classed);

}  // namespace nlpum::water

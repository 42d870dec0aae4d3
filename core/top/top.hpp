// SPDX-License-Identifier: MIT
// The filter for the top surface, which keeps what is seen from above. All lengths are in metres,
// and z points up. This header is private: plugin/ may include it, but it is not installed.
//
// The plane is cut into tiles. The caller adds the points in and near a tile to its Columns, and
// then asks those about each point. No result depends on their order, or on points that repeat.
#pragma once

#include <cstdint>
#include <vector>

#include "nlpum/geometry.hpp"

namespace nlpum::top {

constexpr double kTileSide = 128;
/// No point has influence over a longer distance.
constexpr double kReach = 12;

/// The highest point in each small square of a tile. Positions count from the tile's corner.
class Columns {
 public:
  Columns();

  void add(const Point& point);
  /// Finds the birds, the points on walls and the pits. Call it once, after the last add().
  void find_top(int threads);
  /// For a point that was added.
  [[nodiscard]] bool is_on_top(const Point& point) const;

 private:
  std::vector<std::int32_t> places_;  ///< Of each square in the lists below, or -1.
  std::vector<Point> highest_;
  /// Bit n says that the column has a point n whole metres below its highest.
  std::vector<std::uint8_t> storeys_;
  std::vector<std::uint8_t> is_seen_;
};

}  // namespace nlpum::top

// SPDX-License-Identifier: MIT
#pragma once

#include "ground/lowest_points.hpp"

namespace nlpum::ground {

/// The height above which a point is too far over all the ground near it to continue that ground.
/// It spares crowns and roofs a plane of their own.
class Ceiling {
 public:
  Ceiling(const LowestPoints& lowest, const Voronoi& nearest);

  /// Tells it of ground that is now nearest to a cell.
  void raise(int column, int row, float ground);
  [[nodiscard]] bool is_above(int column, int row, float z) const {
    return z > heights_[(row / kBlock + 1) * columns_ + column / kBlock + 1];
  }

 private:
  static constexpr int kBlock = 2;  ///< In cells.

  void raise_around(int block, float ground);

  int columns_;
  float clearance_;
  std::vector<float> heights_;
};

}  // namespace nlpum::ground

// SPDX-License-Identifier: MIT
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "ground/lowest_points.hpp"

namespace nlpum::ground {

/// What it costs to choose a set of a raster's cells.
struct CutCosts {
  /// For each cell and each of kNeighbours: the cost if the cell is chosen and that neighbour is
  /// not. It is 0 towards the outside. It is not negative, and the two of a pair sum to under 2^15.
  std::vector<std::array<std::int16_t, 8>> links;
  /// What choosing each cell gains. It may be negative.
  std::vector<std::int32_t> gains;
};

/// The smallest of the sets whose gains most exceed the costs of their outlines.
Mask min_cut(CutCosts costs, int columns);

}  // namespace nlpum::ground

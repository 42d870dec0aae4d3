// SPDX-License-Identifier: MIT
#pragma once

#include "water/find/cells.hpp"

namespace nlpum::water {

struct WetCells {
  std::vector<Cover> covers;
  /// For each cell: the returns around it, as a share of the pulses.
  std::vector<float> fills;
  std::vector<int> offshore;  ///< The cells whose returns have no class, but must be the water's.
};

/// Marks the cells that may be water: those classed so, the gaps in the returns, and the level
/// sheets of returns that lie between banks.
WetCells find_wet_cells(const Cells& cells);

}  // namespace nlpum::water

// SPDX-License-Identifier: MIT
#pragma once

#include "ground/lowest_points.hpp"

namespace nlpum::ground {

/// What the filter knows of each cell's lowest point.
struct Labels {
  LowestPoints lowest;
  Mask ground;
  Mask roofs;     ///< Of roofs and decks, which never become ground.
  Mask bareness;  ///< From 0 among vegetation to 255 on rock, and where nothing grows.

  /// The factor on the tolerances in a cell.
  [[nodiscard]] float leniency(int cell) const;
  /// Whether a cell next to this one has a sample that is not ground.
  [[nodiscard]] bool is_beside_object(int column, int row) const;
  /// The part in these columns and rows. Positions count from its own corner.
  [[nodiscard]] Labels part(Offset first, Offset end) const;
};

}  // namespace nlpum::ground

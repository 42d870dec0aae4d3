// SPDX-License-Identifier: MIT
// Where one patch says that its cliffs are.
#pragma once

#include <vector>

#include "adaptive/patch/evaluation.hpp"

namespace nlpum::adaptive {

/// A place on a cliff, in the points' coordinates.
struct Mark {
  Vector place;
  Vector uphill;  ///< A unit vector.
  double height = 0;
  double sureness = 0;
  double radius = 0;  ///< Of the patch.
  double weight = 0;
};

/// Appends marks along each of the patch's cliffs.
void add_marks(const Patch& patch, std::vector<Mark>& marks);

/// Sets each value to the height of the cliff there, or 0. A cliff counts as a cell wide at least.
void set_cliff_heights(const Patch& patch, double cell_size, Queries& queries);

}  // namespace nlpum::adaptive

// SPDX-License-Identifier: MIT
// Locates the cliffs of one patch, for the cliff band and the cliff lines.
#pragma once

#include <vector>

#include "adaptive/patch/evaluation.hpp"

namespace nlpum::adaptive {

/// A place on a cliff, in the points' coordinates.
struct CliffSample {
  Vector place;
  Vector uphill;  ///< A unit vector.
  double height = 0;
  double confidence = 0;
  /// The radius of the patch's disc.
  double radius = 0;
  double weight = 0;
};

/// Appends samples along each of the patch's cliffs.
void add_cliff_samples(const Patch& patch, std::vector<CliffSample>& samples);

/// Sets each value to the height of the cliff there, or 0. A cliff counts as a cell wide at least.
void set_cliff_heights(const Patch& patch, double cell_size, Queries& queries);

}  // namespace nlpum::adaptive

// SPDX-License-Identifier: MIT
// Decides which fraction of a patch's weight goes to the gap fill.
#pragma once

#include "adaptive/input/indexed_input.hpp"
#include "adaptive/patch/evaluation.hpp"

namespace nlpum::adaptive {

/// Whether the disc is so far from all points that the gap fill takes all of its weight. Such a
/// disc needs no fit.
bool lies_in_gap(const IndexedInput& input, const Disc& disc, const RegionModel& region);

/// The gap fill's fraction of the patch's weight, away from the points. It is 0 among even points
/// and 1 at the rim of a gap. The patch must have its stencil, and the result may fall once it has
/// steps.
double gap_fraction(const IndexedInput& input, const Patch& patch);

/// Sets that fraction at each query. It falls to 0 at the points, and rises to 1 beyond their box.
void set_gap_fractions(const IndexedInput& input, const Patch& patch, Queries& queries);

/// Whether set_gap_fractions() may hand any of the patch's weight to the gap fill.
bool hands_over(const IndexedInput& input, const Patch& patch);

}  // namespace nlpum::adaptive

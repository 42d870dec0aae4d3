// SPDX-License-Identifier: MIT
// How much of its weight a patch hands over to the gap fill.
#pragma once

#include "adaptive/patch/evaluation.hpp"
#include "adaptive/survey/survey.hpp"

namespace nlpum::adaptive {

/// Whether the disc is so far from all points that the gap fill takes all of its weight. Such a
/// disc needs no fit.
bool lies_in_gap(const Survey& survey, const Disc& disc, const Ground& ground);

/// The patch's share away from its points: 0 among even points, and 1 at the rim of a gap. It needs
/// the patch's stencil, and may fall once steps have been found.
double gap_share(const Survey& survey, const Patch& patch);

/// Sets the share at each query. It falls to 0 at the points, and rises to 1 beyond their box.
void set_gap_shares(const Survey& survey, const Patch& patch, Queries& queries);

}  // namespace nlpum::adaptive

// SPDX-License-Identifier: MIT
#pragma once

#include "adaptive/patch/patch.hpp"

namespace nlpum::adaptive {

/// How far a patch or the gap fill may pass the range of all the heights, as a share of that range.
constexpr double kGlobalMargin = 0.1;
/// Errors below this share of the whole relief mean that the points lie on a plane.
constexpr double kPlanarError = 1e-7;

/// Sets a fitted patch's trust and limits. `heights` and `box` are those of all the points.
void set_standing(Patch& patch, const Range& heights, const Box& box);

}  // namespace nlpum::adaptive

// SPDX-License-Identifier: MIT
#pragma once

#include <optional>

#include "adaptive/cliff/polish.hpp"
#include "adaptive/patch/step.hpp"

namespace nlpum::adaptive {

/// The best split by a straight line or by height, polished. The search ends early once the misfit
/// is down to `enough`. `heights` are the stencil's, less the steps that `scorer` is given.
Split find_split(const StepScorer& scorer, const Stencil& stencil, const Column& heights,
                 double enough);

/// A graben or a dyke is first found as one split, with a strip of points on one side and the
/// points left and right of it on the other. One edge cannot trace that, so this function gives
/// each wall its own split. It returns nothing if neither side is such a strip.
std::optional<Sides> as_two_walls(const Stencil& stencil, const Column& sides);

}  // namespace nlpum::adaptive

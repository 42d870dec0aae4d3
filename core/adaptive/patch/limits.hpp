// SPDX-License-Identifier: MIT
#pragma once

#include "adaptive/patch/constants.hpp"
#include "adaptive/patch/patch.hpp"

namespace nlpum::adaptive {

/// Sets a fitted patch's non-linear weight and its limits on overshoot. `heights` and `box` are
/// those of all the points.
void set_weight_and_limits(Patch& patch, const Range& heights);

}  // namespace nlpum::adaptive

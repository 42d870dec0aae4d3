// SPDX-License-Identifier: MIT
#pragma once

#include "adaptive/patch/patch.hpp"

namespace nlpum::adaptive {

/// Sets a fitted patch's trust and limits. `heights` and `box` are those of all the points.
void set_standing(Patch& patch, const Range& heights, const Box& box);

}  // namespace nlpum::adaptive

// SPDX-License-Identifier: MIT
#pragma once

#include "adaptive/patch.hpp"

namespace nlpum::adaptive {

/// Sets a fitted patch's trust and limits. `heights` is the range of all the points.
void set_standing(Patch& patch, const Range& heights);

}  // namespace nlpum::adaptive

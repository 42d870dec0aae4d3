// SPDX-License-Identifier: MIT
#pragma once

#include "water/find/rim_mesh.hpp"

namespace nlpum::water {

/// Sets `is_wet` under the bridges and trees that have water at one level on all sides. Unless the
/// ground was classed, a deck may have been taken for ground, since nothing was seen beneath it.
void run_on_under_cover(const RimMesh& rims, bool is_ground_classed, std::vector<bool>& is_wet);

}  // namespace nlpum::water

// SPDX-License-Identifier: MIT
#pragma once

#include "water/find/rim_mesh.hpp"

namespace nlpum::water {

/// Water that runs off the edge of a survey joins the void around it. This clears `is_wet` for
/// that void, by the cut that leaves most shore and returns on the wet side, and least other rim.
///
/// `triangles` are connected, and in rising order. `levels` is null while they are not known.
void cut_off_outside(const RimMesh& rims, std::span<const int> triangles, const Levels* levels,
                     std::vector<bool>& is_wet);

/// Whether the ground comes down to the level, and rises from it.
bool is_shore(const RimPoint& rim, double level);

}  // namespace nlpum::water

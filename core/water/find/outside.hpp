// SPDX-License-Identifier: MIT
#pragma once

#include <functional>

#include "water/find/rim_mesh.hpp"

namespace nlpum::water {

/// Water that runs off the edge of a survey joins the void around it. This clears `is_wet` for
/// that void, by the cut that leaves most shore on the wet side and least other rim.
///
/// `triangles` are connected, and in rising order. `likeness` says from 0 to 1 how much the rim at
/// a vertex looks like a shore.
void cut_off_outside(const RimMesh& rims, std::span<const int> triangles,
                     const std::function<double(int vertex)>& likeness, std::vector<bool>& is_wet);

}  // namespace nlpum::water

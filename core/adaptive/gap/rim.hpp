// SPDX-License-Identifier: MIT
#pragma once

#include "adaptive/gap/lattice.hpp"
#include "index/point_tree.hpp"

namespace nlpum::adaptive {

/// Sets the nodes near a block's points to the blurred height of the nearest point. Farther nodes
/// keep the level above, so the blur grows with the distance, and the result has no peak of its
/// own.
void spread_rim_heights(const PointTree& tree, const BlockFrame& frame, Spline& spline);

}  // namespace nlpum::adaptive

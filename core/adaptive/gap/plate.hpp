// SPDX-License-Identifier: MIT
#pragma once

#include "adaptive/gap/lattice.hpp"
#include "adaptive/region/regions.hpp"

namespace nlpum::adaptive {

/// Corrects one block of the spline. The block is treated as a thin plate that springs pull towards
/// the centroids of its points.
void bend_plate(const IndexedInput& input, const Regions& regions, const BlockFrame& frame,
                Spline& spline);

}  // namespace nlpum::adaptive

// SPDX-License-Identifier: MIT
#pragma once

#include "adaptive/gap/spline.hpp"
#include "adaptive/region/regions.hpp"

namespace nlpum::adaptive {

/// Bends a block towards its points as a thin plate on springs.
void bend_plate(const Survey& survey, const Regions& regions, const BlockFrame& frame,
                Spline& spline);

}  // namespace nlpum::adaptive

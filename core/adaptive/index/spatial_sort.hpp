// SPDX-License-Identifier: MIT
#pragma once

#include <span>

#include "adaptive/index/bins.hpp"

namespace nlpum::adaptive {

/// Puts the points in the Z order of their bins, and by x, y and z within a bin: one order,
/// whatever order they came in. Bin numbers are below 2^levels. `spare` has room for as many
/// points.
void sort_spatially(std::span<Point> points, Point* spare, const Bins& bins, int levels,
                    int threads);

}  // namespace nlpum::adaptive

// SPDX-License-Identifier: MIT
#pragma once

#include <cstddef>
#include <span>

#include "adaptive/index/bins.hpp"

namespace nlpum::adaptive {

/// Averages repeated positions, then replaces each crowd of points in one bin by a single point.
/// `sorted` comes from sort_spatially() and is spoilt. Returns the count written to `merged`.
std::size_t merge_crowds(std::span<Point> sorted, Point* merged, const Bins& bins, int threads);

}  // namespace nlpum::adaptive

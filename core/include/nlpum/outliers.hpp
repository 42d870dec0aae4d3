// SPDX-License-Identifier: MIT
#pragma once

#include <span>
#include <vector>

#include "nlpum/geometry.hpp"
#include "nlpum/options.hpp"

namespace nlpum {

/// For each point, whether it is an isolated blunder: far from what the others predict, and unlike
/// its neighbours. A point on a cliff, a wall or a summit has neighbours like it, and is none.
/// The adaptive method does the predicting, whichever the options name.
std::vector<bool> find_outliers(std::span<const Point> points, const Options& options = {});

}  // namespace nlpum

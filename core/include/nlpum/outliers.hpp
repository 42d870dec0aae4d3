// SPDX-License-Identifier: MIT
#pragma once

#include <span>
#include <vector>

#include "nlpum/geometry.hpp"
#include "nlpum/options.hpp"

namespace nlpum {

/// Tells for each point whether it is an outlier: it lies far from what the other points predict,
/// and its height is unlike its neighbours'. A point on a cliff, a wall or a summit has similar
/// neighbours, so it is not an outlier. The prediction always uses the adaptive method.
std::vector<bool> find_outliers(std::span<const Point> points, const Options& options = {});

}  // namespace nlpum

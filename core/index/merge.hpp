// SPDX-License-Identifier: MIT
#pragma once

#include <cstddef>
#include <vector>

#include "index/bins.hpp"
#include "index/buffer.hpp"

namespace nlpum::adaptive {

struct Merged {
  Buffer<Point> points;
  std::size_t repeats = 0;  ///< How many of the given points stood where another did.
};

/// Puts the points in the Z order of their bins, averages repeated positions, and then replaces
/// each crowd of points in one bin by a single point.
Merged sort_and_merge(std::vector<Point> points, const Bins& bins, int threads);

}  // namespace nlpum::adaptive

// SPDX-License-Identifier: MIT
#pragma once

#include <vector>

#include "nlpum/geometry.hpp"

namespace nlpum::plugin {

/// Removes the points for which `is_dropped` holds, each with its entry in `noise` unless that is
/// empty. Asks once about each point, in order. Returns how many went.
template <typename Predicate>
std::size_t drop_points(std::vector<Point>& points, std::vector<double>& noise,
                        Predicate is_dropped) {
  const bool has_noise = !noise.empty();
  const std::size_t count = points.size();
  std::size_t kept = 0;
  for (std::size_t i = 0; i < count; ++i) {
    if (is_dropped(points[i])) continue;
    if (kept != i) {
      points[kept] = points[i];
      if (has_noise) noise[kept] = noise[i];
    }
    ++kept;
  }
  points.resize(kept);
  if (has_noise) noise.resize(kept);
  return count - kept;
}

}  // namespace nlpum::plugin

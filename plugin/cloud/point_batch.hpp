// SPDX-License-Identifier: MIT
#pragma once

#include <vector>

#include "nlpum/geometry.hpp"

namespace nlpum::plugin {

/// Points in memory.
struct PointBatch {
  std::vector<Point> points;
  std::vector<double> noise;  ///< Of each point under -noise_field, or empty.

  /// Removes the points for which `is_dropped` holds, each with its noise. Asks once about each
  /// point, in order. Returns how many went.
  template <class Predicate>
  std::size_t drop(Predicate is_dropped) {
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

  /// The places ascend.
  void drop_places(const std::vector<std::size_t>& places) {
    std::size_t place = 0;
    std::size_t passed = 0;
    drop([&](const Point& /*point*/) {
      const bool is_listed = passed < places.size() && places[passed] == place;
      passed += is_listed ? 1 : 0;
      ++place;
      return is_listed;
    });
  }

  void append(const PointBatch& other, std::size_t first, std::size_t count) {
    const auto add = [&](auto& to, const auto& from) {
      if (!from.empty()) to.insert(to.end(), from.data() + first, from.data() + first + count);
    };
    add(points, other.points);
    add(noise, other.noise);
  }
};

}  // namespace nlpum::plugin

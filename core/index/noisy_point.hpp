// SPDX-License-Identifier: MIT
#pragma once

#include <tuple>
#include <vector>

#include "nlpum/geometry.hpp"

namespace nlpum::adaptive {

/// A point that carries the standard deviation of its z while it is sorted and merged.
struct NoisyPoint : Point {
  double noise = 0;
};

inline bool by_value(const NoisyPoint& a, const NoisyPoint& b) {
  return std::tie(a.x, a.y, a.z, a.noise) < std::tie(b.x, b.y, b.z, b.noise);
}

/// Takes both vectors, so that they are freed before the sort needs its room.
inline std::vector<NoisyPoint> join_noise(std::vector<Point>&& points,
                                          std::vector<double>&& noise) {
  std::vector<NoisyPoint> joined(points.size());
  for (std::size_t i = 0; i < joined.size(); ++i) {
    joined[i] = {points[i], noise[i]};
  }
  points = std::vector<Point>();
  noise = std::vector<double>();
  return joined;
}

}  // namespace nlpum::adaptive

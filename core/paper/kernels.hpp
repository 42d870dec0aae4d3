// SPDX-License-Identifier: MIT
#pragma once

#include <algorithm>
#include <cmath>

#include "nlpum/geometry.hpp"
#include "nlpum/options.hpp"

namespace nlpum::paper {

inline double squared_distance(const Point& a, const Point& b) {
  return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y);
}

inline double distance(const Point& a, const Point& b) { return std::sqrt(squared_distance(a, b)); }

/// A Wendland function, which vanishes from r = 1 on.
inline double wendland(Weight weight, double r) {
  const double rest = std::max(1 - r, 0.0);
  const double square = rest * rest;
  switch (weight) {
    case Weight::kWendland0:
      return square;
    case Weight::kWendland2:
      return square * square * (4 * r + 1);
    case Weight::kWendland4:
      break;
  }
  return square * square * square * ((35 * r + 18) * r + 3);
}

inline double radial(Kernel kernel, double r) {
  switch (kernel) {
    case Kernel::kGaussian:
      return std::exp(-r * r);
    case Kernel::kInverseMultiquadric:
      return 1 / std::sqrt(1 + r * r);
    case Kernel::kMatern0:
      return std::exp(-r);
    case Kernel::kMatern2:
      return (1 + r) * std::exp(-r);
    case Kernel::kMatern4:
      return ((r + 3) * r + 3) * std::exp(-r);
    case Kernel::kWendland0:
      return wendland(Weight::kWendland0, r);
    case Kernel::kWendland2:
      return wendland(Weight::kWendland2, r);
    case Kernel::kWendland4:
      break;
  }
  return wendland(Weight::kWendland4, r);
}

}  // namespace nlpum::paper

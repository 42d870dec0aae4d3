// SPDX-License-Identifier: MIT
#pragma once

#include <cmath>
#include <numbers>

#include "adaptive/common/stencil.hpp"

namespace nlpum::adaptive {

/// The i-th of `count` places that cover the unit disc evenly, from the centre outward.
inline Vector sunflower(int i, int count) {
  const double radius = std::sqrt((i + 0.5) / count);
  const double angle = i * std::numbers::pi * (3 - std::sqrt(5.0));
  return {radius * std::cos(angle), radius * std::sin(angle)};
}

}  // namespace nlpum::adaptive

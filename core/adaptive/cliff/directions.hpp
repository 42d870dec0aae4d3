// SPDX-License-Identifier: MIT
#pragma once

#include <array>
#include <cmath>
#include <numbers>

#include "adaptive/common/stencil.hpp"

namespace nlpum::adaptive {

/// The unit normals of lines in kCount even directions. They are turned a little, so that gridded
/// points do not tie.
template <int kCount>
const std::array<Vector, kCount>& line_normals() {
  static const auto kNormals = [] {
    std::array<Vector, kCount> made;
    for (int k = 0; k < kCount; ++k) {
      const double angle = (k + 0.137) * std::numbers::pi / kCount;
      made[k] = {std::cos(angle), std::sin(angle)};
    }
    return made;
  }();
  return kNormals;
}

}  // namespace nlpum::adaptive

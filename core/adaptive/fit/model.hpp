// SPDX-License-Identifier: MIT
#pragma once

#include "adaptive/common/stencil.hpp"

namespace nlpum::adaptive {

/// Radial kernels, as functions of t = distance^2 + core^2.
enum class Family {
  kRough,   ///< -sqrt(t): hardly ever overshoots.
  kPlate,   ///< t log t: the thin plate.
  kSmooth,  ///< t sqrt(t).
};

/// A symmetric map of positions that keeps areas. Distances are measured after it.
struct Stretch {
  double xx = 1;
  double xy = 0;
  double yy = 1;

  [[nodiscard]] Vector of(double x, double y) const { return {xx * x + xy * y, xy * x + yy * y}; }

  /// Where the stencil's kernels are centred.
  [[nodiscard]] std::array<Vector, kStencilSize> of(const Stencil& stencil) const {
    std::array<Vector, kStencilSize> centres;
    for (int i = 0; i < stencil.size; ++i) {
      centres[i] = of(stencil.x[i], stencil.y[i]);
    }
    return centres;
  }
};

/// What a patch assumes about the ground. Lengths are in the disc's radii.
struct Model {
  Family family = Family::kPlate;
  double core = 0;    ///< Rounds the kernel's tip, for ground that is smooth at small scales.
  double nugget = 0;  ///< The noise's variance, in the kernel's units.
  Stretch stretch{};
};

}  // namespace nlpum::adaptive

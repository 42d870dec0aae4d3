// SPDX-License-Identifier: MIT
#pragma once

#include "adaptive/common/stencil.hpp"

namespace nlpum::adaptive {

/// The radial kernels, as functions of t = distance^2 + core^2. With no core they are the
/// polyharmonic splines -r, r^2 log r and r^3.
enum class Family {
  /// -sqrt(t), the multiquadric. It hardly ever overshoots.
  kRough,
  /// t log t, the thin-plate spline.
  kPlate,
  kSmooth,  ///< t sqrt(t).
};

/// Geometric anisotropy: a symmetric linear map with determinant 1, which is applied to positions
/// before distances are measured.
struct Anisotropy {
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

/// The kernel, noise and anisotropy of one fit. Lengths are in the disc's radii.
struct Model {
  Family family = Family::kPlate;
  /// The shape parameter. It rounds the kernel's tip, for terrain that is smooth at small scales.
  double core = 0;
  double nugget = 0;  ///< The noise's variance, in the kernel's units.
  Anisotropy anisotropy{};
};

}  // namespace nlpum::adaptive

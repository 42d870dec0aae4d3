// SPDX-License-Identifier: MIT
#pragma once

#include <cmath>
#include <span>

#include "adaptive/fit/model.hpp"

namespace nlpum::adaptive {

/// Kernels on a stencil's points, plus a plane.
struct Fit {
  Model model;
  Column weights{};
  double level = 0;  ///< The plane at the disc's centre.
  Vector slope;
  double misfit = 0;  ///< q = f'Qf.
  /// The geometric mean of the squared errors in predicting each point from those before it, in z
  /// units. It ranks models as their restricted likelihood does. Infinite if the solve failed.
  double variance = 0;

  [[nodiscard]] bool solved() const { return std::isfinite(variance); }
};

/// Q, which turns heights into kernel weights. Q times a plane is zero.
using Precision = std::array<Column, kStencilSize>;

struct Problem {
  const Stencil* stencil = nullptr;
  const Column* heights = nullptr;
  Fit* fit = nullptr;              ///< Its model is read; the rest is written.
  Precision* precision = nullptr;  ///< Written if given.
};

/// Solves one problem in each SIMD lane. A result never depends on the other problems.
void solve(std::span<const Problem> problems);

}  // namespace nlpum::adaptive

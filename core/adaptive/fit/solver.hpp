// SPDX-License-Identifier: MIT
#pragma once

#include <cmath>
#include <span>

#include "adaptive/fit/model.hpp"

namespace nlpum::adaptive {

/// A radial basis function fit: one weighted kernel on each point of a stencil, plus a plane.
struct RbfFit {
  Model model;
  Column weights{};
  double level = 0;  ///< The plane at the disc's centre.
  Vector slope;
  double misfit = 0;  ///< q = f'Qf.
  /// The geometric mean of the squared errors in predicting each point from those before it, in
  /// squared z units. A lower value means a higher REML likelihood. It is infinite if the solve
  /// failed.
  double variance = 0;
  bool is_from_floats = false;

  [[nodiscard]] bool solved() const { return std::isfinite(variance); }
};

/// The matrix Q that turns heights f into kernel weights Qf. Q times a plane is zero.
using Precision = std::array<Column, kStencilSize>;

struct Problem {
  const Stencil* stencil = nullptr;
  const Column* heights = nullptr;
  RbfFit* fit = nullptr;           ///< Its model is read; the rest is written.
  Precision* precision = nullptr;  ///< Written if given.
};

/// Solves one problem in each SIMD lane. A result never depends on the other problems. With
/// `may_use_floats`, a problem that is well enough conditioned is solved in single precision, which
/// is over twice as fast.
void solve(std::span<const Problem> problems, bool may_use_floats = false);

}  // namespace nlpum::adaptive

// SPDX-License-Identifier: MIT
#pragma once

#include "adaptive/gap/node_values.hpp"

namespace nlpum::adaptive {

/// Asks for the correction e, 0 on the block's border, that minimises the sum over the nodes of
///
///   trace((S (H + hessian(e)))^2) + tension |gradient(e)|^2 + spring e^2 - 2 load e,
///
/// where S is the stiffness and H the curvature. With S = 1 the first term is a thin plate's
/// energy.
struct PlateSystem {
  NodeTensors stiffness;  ///< 0 on the border.
  NodeTensors curvature;
  NodeValues spring;
  NodeValues load;

  NodeValues correction;

  // Room to work in.
  NodeTensors moments;
  NodeValues residual, step, inverse_diagonal;

  float tension = 0;
};

/// Sets the correction by `sweeps` Jacobi sweeps with Chebyshev's weights of the fourth kind.
/// They remove the short waves; the long ones are left to the coarser levels.
void relax(PlateSystem& system, int sweeps);

}  // namespace nlpum::adaptive

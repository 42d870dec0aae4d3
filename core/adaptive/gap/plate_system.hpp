// SPDX-License-Identifier: MIT
#pragma once

#include "adaptive/gap/constants.hpp"
#include "adaptive/gap/lattice.hpp"
#include "adaptive/gap/node_set.hpp"
#include "adaptive/gap/node_values.hpp"

namespace nlpum::adaptive {

/// The linear system of one block. Its solution is the correction e, zero on the block's border,
/// that minimises the sum over the nodes of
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
  NodeValues scratch, inverse_diagonal, half_shear, determinant;

  float tension = 0;
};

/// Computes the correction by Jacobi sweeps, accelerated with Chebyshev polynomials of the fourth
/// kind. They remove errors of short wavelength, and the coarser levels have removed the long ones.
/// Only the `slow` nodes take part in the later sweeps. The load is overwritten.
void relax(PlateSystem& system, const Sweeps& sweeps, const NodeSet& slow);

/// Sets the system's curvature to that of the spline times `scale`, and its stiffness from the
/// structure tensor of the curvature and slope. The plate becomes stiff along a bank and soft
/// across it, so that the bank continues through a gap. It also becomes soft where it is bent most,
/// so that it does not ring there.
void set_curvature_and_stiffness(const Spline& spline, double scale,
                                 const PlateParameters& parameters, PlateSystem& system);

}  // namespace nlpum::adaptive

// SPDX-License-Identifier: MIT
#pragma once

#include <span>

#include "adaptive/gap/material.hpp"
#include "adaptive/gap/relaxation.hpp"
#include "adaptive/gap/spline.hpp"

namespace nlpum::adaptive {

/// Sets the system's curvature to that of the spline times `scale`, and its stiffness from their
/// structure tensor. The plate is stiff along a bank and soft across it, so that the bank runs on,
/// and is soft where it is bent most, so that it does not ring there. Cut nodes have neither.
void set_curvature_and_stiffness(const Spline& spline, double scale, const Material& material,
                                 std::span<const int> cut_nodes, PlateSystem& system);

}  // namespace nlpum::adaptive

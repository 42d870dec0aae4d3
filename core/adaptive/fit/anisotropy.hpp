// SPDX-License-Identifier: MIT
#pragma once

#include "adaptive/fit/solver.hpp"

namespace nlpum::adaptive {

/// Estimates the anisotropy from the structure tensor of the fit's gradients. It shortens distances
/// along ridges and valleys, so that a refit joins the points along them.
Anisotropy estimate_anisotropy(const Stencil& stencil, const RbfFit& fit);

}  // namespace nlpum::adaptive

// SPDX-License-Identifier: MIT
#pragma once

#include "adaptive/fit/solver.hpp"

namespace nlpum::adaptive {

/// Shortens distances along the ridges and valleys that the fit shows, so that a refit
/// joins the points along them.
Stretch stretch_along_ridges(const Stencil& stencil, const Fit& fit);

}  // namespace nlpum::adaptive

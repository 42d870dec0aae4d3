// SPDX-License-Identifier: MIT
#pragma once

#include "adaptive/patch/evaluation.hpp"

namespace nlpum::adaptive {

/// Sets each value to the variance of the patch's error there: that of kriging with its model, plus
/// the chance of lying on the other side of a cliff. `precision` is that of its fit.
void set_error_variances(const Patch& patch, const Precision& precision, Queries& queries);

/// The variance of the noise that the patch allows its points.
double noise_variance(const Patch& patch);

}  // namespace nlpum::adaptive

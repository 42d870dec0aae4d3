// SPDX-License-Identifier: MIT
// Under a disc that spans many cells, summing kernels is most of the work. Floats halve it.
#pragma once

#include "adaptive/patch/evaluation.hpp"

namespace nlpum::adaptive {

/// The error, in z units, if every term of a sum in floats were at its largest and off by its last
/// bit in the same direction. Infinite for all kernels but the thin plate, which alone is slow.
double float_sum_error(const Patch& patch);

/// Sets each value to the patch's fit, without its steps.
void sum_in_floats(const Patch& patch, Queries& queries);

}  // namespace nlpum::adaptive

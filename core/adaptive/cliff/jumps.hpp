// SPDX-License-Identifier: MIT
#pragma once

#include "adaptive/cliff/search.hpp"
#include "adaptive/patch/patch.hpp"

namespace nlpum::adaptive {

/// Gives the patch the reading's steps, with their jumps fitted, and takes them out of its heights.
void take_out_steps(const Reading& reading, const Evidence& evidence, Patch& patch);

}  // namespace nlpum::adaptive

// SPDX-License-Identifier: MIT
#pragma once

#include "adaptive/common/stencil.hpp"

namespace nlpum::adaptive {

/// The slope of the ground beside any cliffs: what most pairs of neighbouring points agree on.
Vector ground_slope(const Stencil& stencil, const Column& heights);

}  // namespace nlpum::adaptive

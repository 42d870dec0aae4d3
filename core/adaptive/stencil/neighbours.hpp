// SPDX-License-Identifier: MIT
#pragma once

#include "adaptive/common/stencil.hpp"

namespace nlpum::adaptive {

/// For each point of the stencil, the nearest other one.
std::array<int, kSlots> nearest_neighbours(const Stencil& stencil);

}  // namespace nlpum::adaptive

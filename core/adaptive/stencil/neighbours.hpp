// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>

#include "adaptive/common/stencil.hpp"

namespace nlpum::adaptive {

/// For each point of a stencil, the three nearest others: the nearest of point i is [0][i].
using Neighbours = std::array<std::array<std::int32_t, kSlots>, 3>;

Neighbours nearest_neighbours(const Stencil& stencil);

}  // namespace nlpum::adaptive

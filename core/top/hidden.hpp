// SPDX-License-Identifier: MIT
// The tests by which a point is not on top. Each sets the flag of the listed points that fail it.
#pragma once

#include "top/binned_points.hpp"

namespace nlpum::top {

/// `storeys` are those of Columns, in the order in which the points were given.
void flag_birds(const BinnedPoints& points, std::span<const std::uint8_t> storeys,
                std::span<const std::uint32_t> listed, std::span<std::uint8_t> flags);

/// The points on walls and in pits.
void flag_hidden(const BinnedPoints& points, std::span<const std::uint32_t> listed,
                 std::span<std::uint8_t> flags);

}  // namespace nlpum::top

// SPDX-License-Identifier: MIT
// The filter for the top surface, which keeps what is seen from above. All lengths are in metres,
// and z points up. This header is private: plugin/ may include it, but it is not installed.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "nlpum/geometry.hpp"

namespace nlpum::top {

/// The side of the blocks in which the points are counted, for a cloud of that size.
double block_side(std::size_t count, double area);

/// No point has influence over more than this many blocks, so a cloud may be filtered in tiles that
/// overlap by as much.
constexpr int kReachInBlocks = 8;

/// 1 for each point that is on the top, and 0 for birds, points on walls and points under others.
/// The blocks start from the origin. The result does not depend on the order of the points.
std::vector<std::uint8_t> find_top(std::span<const Point> points, double block, int threads);

}  // namespace nlpum::top

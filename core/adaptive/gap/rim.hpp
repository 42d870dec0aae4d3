// SPDX-License-Identifier: MIT
#pragma once

#include <functional>

#include "adaptive/gap/lattice.hpp"
#include "adaptive/input/indexed_input.hpp"

namespace nlpum::adaptive {

/// Corrects one block of a surface that holds value_of() the nearest point, blurred more as the
/// distance grows. The values lie about within `range`, which is not empty.
void spread_nearest(const IndexedInput& input, const std::function<double(const Point&)>& value_of,
                    const Range& range, const BlockFrame& frame, Spline& spline);

}  // namespace nlpum::adaptive

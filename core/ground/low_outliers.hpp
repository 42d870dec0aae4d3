// SPDX-License-Identifier: MIT
#pragma once

#include "ground/lowest_points.hpp"

namespace nlpum::ground {

/// The samples, but for those that have hardly any others about as low near them.
Mask without_low_outliers(const LowestPoints& lowest);

}  // namespace nlpum::ground

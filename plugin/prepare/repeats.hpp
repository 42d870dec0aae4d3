// SPDX-License-Identifier: MIT
#pragma once

#include <vector>

#include "nlpum/geometry.hpp"
#include "options/request.hpp"

namespace nlpum::plugin {

/// Returns how many points stand exactly where an earlier one does. For the median, least and
/// greatest, the first at each position takes that value and the others are dropped. For the mean
/// nothing changes, since the core takes it. `noise` is empty, or follows the values.
std::size_t settle_repeats(std::vector<Point>& points, std::vector<double>& noise, Duplicates rule,
                           int threads);

}  // namespace nlpum::plugin

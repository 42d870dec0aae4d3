// SPDX-License-Identifier: MIT
#pragma once

#include "cloud/point_batch.hpp"
#include "options/request.hpp"

namespace nlpum::plugin {

/// Returns how many points stand exactly where an earlier one does. Unless the rule is the mean,
/// the first at each position takes the rule's value, and the others get NaN.
std::size_t mark_repeats(PointBatch& batch, Duplicates rule, int threads);

}  // namespace nlpum::plugin

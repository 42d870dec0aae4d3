// SPDX-License-Identifier: MIT
#pragma once

#include "cloud/cloud.hpp"
#include "options/request.hpp"

namespace nlpum::plugin {

/// Returns how many points stand exactly where an earlier one does. For the median, least and
/// greatest, the first at each position takes that value and the others are dropped. For the mean
/// nothing changes here, because the core averages them itself.
std::size_t merge_repeats(Cloud& cloud, Duplicates rule);

}  // namespace nlpum::plugin

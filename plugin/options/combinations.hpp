// SPDX-License-Identifier: MIT
#pragma once

#include "options/request.hpp"

namespace nlpum::plugin {

/// Throws if options are given that cannot be combined. This is the one place that decides it.
/// `has_groups` says that the sources turned out to give a band for each date or column.
void check_combinations(const Request& request, bool has_groups = false);

/// Whether an option takes the values for the heights of terrain, and shapes them as such.
bool shapes_terrain(const Request& request);

}  // namespace nlpum::plugin

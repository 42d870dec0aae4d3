// SPDX-License-Identifier: MIT
#pragma once

#include "adaptive/patch_set/patch_set.hpp"

namespace nlpum::adaptive {

/// Joins the cliffs of all patches into lines, by following the local mean of their samples.
std::vector<CliffLine> trace_cliff_lines(const PatchSet& patch_set);

}  // namespace nlpum::adaptive

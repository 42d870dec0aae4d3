// SPDX-License-Identifier: MIT
#pragma once

#include "adaptive/patchwork/patchwork.hpp"

namespace nlpum::adaptive {

/// Walks along the marks that the patches leave on their cliffs, through the mean of those nearby.
std::vector<CliffLine> trace_cliff_lines(const Patchwork& patchwork);

}  // namespace nlpum::adaptive

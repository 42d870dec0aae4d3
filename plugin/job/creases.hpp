// SPDX-License-Identifier: MIT
#pragma once

#include "cloud/cloud.hpp"
#include "nlpum/options.hpp"

namespace nlpum::plugin {

/// Adds lines that have no heights to the breaklines of `options`. Each gets the height at which
/// the slopes on its two sides meet.
void add_creases(const std::vector<Line>& lines, const Cloud& cloud, Options& options);

}  // namespace nlpum::plugin

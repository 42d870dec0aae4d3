// SPDX-License-Identifier: MIT
#pragma once

#include <span>
#include <vector>

#include "nlpum/options.hpp"

namespace nlpum::adaptive {

/// Sets aside the points that are unlike their neighbours, fits the rest, and marks those of the
/// former that the fit rules out. Setting all aside at once keeps one blunder from hiding another.
std::vector<bool> find_blunders(std::span<const Point> points, const Options& options);

}  // namespace nlpum::adaptive

// SPDX-License-Identifier: MIT
// What sort_and_merge() does, for one bin that holds more points than memory does. A stray
// coordinate can put a whole survey in one cell.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "index/bins.hpp"
#include "index/buffer.hpp"

namespace nlpum::out_of_core {

/// Takes runs that are each sorted by_value(), and calls `keep` with the mean at each position.
void average_runs(std::vector<std::span<const Point>> runs, adaptive::Trim trim,
                  const std::function<void(const Point&)>& keep);

/// The one or two points that stand for those means.
adaptive::Buffer<Point> merge_means(std::span<const Point> means, const adaptive::Bins& bins,
                                    adaptive::Trim trim);

}  // namespace nlpum::out_of_core

// SPDX-License-Identifier: MIT
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "adaptive/patchwork/patchwork.hpp"

namespace nlpum::adaptive {

/// A point that is unlike its neighbours.
struct Suspect {
  std::size_t place = 0;
  double relief = 0;  ///< Among those neighbours.
};

/// Those among `points`, which are some or all of those in `all`, a tree with no cell size.
std::vector<Suspect> find_suspects(const PointTree& all, std::span<const Point> points,
                                   int threads);

/// The places of the suspects that lie far from `rest`, the surface of the points that are none.
/// `noise` is empty, or follows `points`.
std::vector<std::size_t> convict(const std::shared_ptr<const Patchwork>& rest,
                                 std::span<const Suspect> suspects, std::span<const Point> points,
                                 std::span<const double> noise);

/// Both steps, for points in memory. The places ascend.
std::vector<std::size_t> find_blunders(std::span<const Point> points, const Options& options);

}  // namespace nlpum::adaptive

// SPDX-License-Identifier: MIT
#pragma once

#include <span>
#include <vector>

#include "adaptive/patch.hpp"
#include "adaptive/stencil/gatherer.hpp"

namespace nlpum::adaptive {

/// Takes discs through the stages, a batch at a time. One maker serves one thread.
class PatchMaker {
 public:
  /// Enough to fill the lanes at each stage, and few enough to stay in the cache.
  static constexpr std::size_t kBatch = 128;

  explicit PatchMaker(const PointTree& tree) : tree_(tree), gatherer_(tree) {}

  /// The patches last until the next call.
  std::span<const Patch> make(std::span<const Disc> discs);

 private:
  void fall_back();

  const PointTree& tree_;
  Gatherer gatherer_;
  std::vector<Patch> patches_;
  std::vector<Problem> problems_;
};

}  // namespace nlpum::adaptive

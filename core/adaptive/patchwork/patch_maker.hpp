// SPDX-License-Identifier: MIT
#pragma once

#include <span>
#include <vector>

#include "adaptive/cliff/finder.hpp"
#include "adaptive/region/regions.hpp"
#include "adaptive/stencil/gatherer.hpp"

namespace nlpum::adaptive {

/// Takes sites through the stages, a batch at a time. One maker serves one thread.
class PatchMaker {
 public:
  /// Enough to fill the lanes at each stage, and few enough to stay in the cache.
  static constexpr std::size_t kBatch = 128;

  PatchMaker(const Survey& survey, const Regions& regions, const Options& options)
      : survey_(survey),
        tree_(survey.tree()),
        regions_(regions),
        options_(options),
        gatherer_(survey),
        finder_(regions.lowest_cliff()) {}

  /// The patches last until the next call.
  std::span<const Patch> make(std::span<const Site> sites);

 private:
  void fit(std::span<Patch* const> patches);
  [[nodiscard]] double known_noise(const Patch& patch) const;
  void match_noise();
  void try_rough_kernel();
  void follow_ridges();

  template <class Test>
  void choose(const Test& test);
  template <class Propose>
  void keep_better(double lead, const Propose& propose);

  const Survey& survey_;
  const PointTree& tree_;
  const Regions& regions_;
  const Options& options_;
  Gatherer gatherer_;
  CliffFinder finder_;
  std::vector<Patch> patches_;
  std::vector<Patch*> chosen_;
  std::vector<Fit> rivals_;
  std::vector<Problem> problems_;
};

}  // namespace nlpum::adaptive

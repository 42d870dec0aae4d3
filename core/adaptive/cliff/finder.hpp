// SPDX-License-Identifier: MIT
#pragma once

#include <span>
#include <vector>

#include "adaptive/patch/patch.hpp"

namespace nlpum::adaptive {

/// Finds the cliffs in patches, and takes them out of the heights. One finder serves one thread.
class CliffFinder {
 public:
  /// The search is less thorough in a large survey with coarse cells.
  explicit CliffFinder(double lowest_cliff, double cell_size = 0, double largeness = 0)
      : lowest_cliff_(lowest_cliff),
        cell_size_(cell_size),
        largeness_(largeness),
        precisions_(kGroup) {}

  /// Takes patches that are fitted with their region's model, and searches those that fit badly.
  /// Returns those that got steps, which must be fitted again. The list is valid until the next
  /// call.
  std::span<Patch* const> find(std::span<Patch> patches);

 private:
  static constexpr std::size_t kGroup = 8;

  void search(std::span<Patch* const> group);
  /// From 0 for a small survey or for cells that are fine beside the points' spacing, to 1.
  [[nodiscard]] double coarseness(const Patch& patch) const;

  double lowest_cliff_;
  double cell_size_;
  double largeness_;
  std::vector<Precision> precisions_;
  std::vector<Patch*> suspects_;
};

}  // namespace nlpum::adaptive

// SPDX-License-Identifier: MIT
#pragma once

#include <span>
#include <vector>

#include "adaptive/patch/patch.hpp"

namespace nlpum::adaptive {

/// Finds the cliffs in patches, and takes them out of the heights. One finder serves one thread.
class CliffFinder {
 public:
  explicit CliffFinder(double lowest_cliff) : lowest_cliff_(lowest_cliff), precisions_(kGroup) {}

  /// Takes patches that are fitted with their region's model, and searches those that fit badly.
  /// Returns those that got steps, which must be fitted again. The list is valid until the next
  /// call.
  std::span<Patch* const> find(std::span<Patch> patches);

 private:
  static constexpr std::size_t kGroup = 8;

  void search(std::span<Patch* const> group);

  double lowest_cliff_;
  std::vector<Precision> precisions_;
  std::vector<Patch*> suspects_;
};

}  // namespace nlpum::adaptive

// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

namespace nlpum::adaptive {

/// Positions in radii from a disc's centre. Floats are enough to choose points by.
struct Candidates {
  static constexpr std::size_t kMost = 1 << 16;
  static constexpr std::size_t kPadding = 16;

  std::size_t count = 0;
  /// Each at least count + kPadding long.
  std::vector<float> x, y, clearance;
  std::vector<std::int32_t> rank;
};

/// Asked about each candidate just before it is taken. It may be empty.
using Veto = std::function<bool(int index)>;

/// Takes candidates nearest first, each only if it keeps its distance from those taken. `held`
/// lists x, y of the points in the disc. Returns how many indices it wrote to `taken`.
std::size_t thin_outward(Candidates& candidates, std::span<const float> held, std::span<int> taken,
                         const Veto& veto);

}  // namespace nlpum::adaptive

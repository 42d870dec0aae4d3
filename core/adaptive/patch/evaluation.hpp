// SPDX-License-Identifier: MIT
#pragma once

#include <array>
#include <cstdint>

#include "adaptive/patch/patch.hpp"

namespace nlpum::adaptive {

/// Positions under one disc, packed so that vectors are full however few there are in a row.
struct Queries {
  static constexpr int kMost = 512;
  static constexpr int kRoom = kMost + 16;

  int count = 0;
  std::array<double, kRoom> x{};  ///< In radii from the disc's centre.
  std::array<double, kRoom> y{};
  std::array<double, kRoom> value{};
  std::array<double, kRoom> weight{};
  /// The share of the weight that goes to the gap fill. Without has_gap_shares it is 0.
  std::array<double, kRoom> gap_share{};
  bool has_gap_shares = false;
};

/// Sets the patch's value, and its weight in the blend, at each position.
void evaluate(const Patch& patch, Queries& queries, bool never_in_floats = false);

}  // namespace nlpum::adaptive

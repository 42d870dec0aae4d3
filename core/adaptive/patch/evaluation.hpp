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
  /// The fraction of the weight that goes to the gap fill. Without has_gap_fractions it is 0.
  std::array<double, kRoom> gap_fraction{};
  bool has_gap_fractions = false;
};

/// Sets the patch's value, and its weight in the blend, at each position.
void evaluate(const Patch& patch, Queries& queries, bool never_in_floats = false);

/// A bound on the error of sum_in_floats(), in z units. It is infinite for all kernels but the
/// thin-plate spline, which is the only slow one.
double float_sum_error(const Patch& patch);

/// Sets each value to the patch's fit without its steps, in single precision. Under a disc that
/// spans many cells this sum is most of the work, and floats halve it.
void sum_in_floats(const Patch& patch, Queries& queries);

}  // namespace nlpum::adaptive

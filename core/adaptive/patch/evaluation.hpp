// SPDX-License-Identifier: MIT
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "adaptive/patch/patch.hpp"

namespace nlpum::adaptive {

/// Positions under one disc, packed so that vectors are full however few there are in a row.
struct Queries {
  static constexpr int kMost = 512;
  static constexpr int kPadding = 16;
  static constexpr int kRoom = kMost + kPadding;

  int count = 0;
  std::array<double, kRoom> x{};  ///< In radii from the disc's centre.
  std::array<double, kRoom> y{};
  std::array<double, kRoom> value{};
  std::array<double, kRoom> weight{};
};

/// Sets each value to the patch's fit, without its steps and limits.
void sum_fit(const Patch& patch, Queries& queries, bool in_floats);

/// Turns those sums into the patch's values, and sets its weight in the blend at each position.
void finish_values(const Patch& patch, Queries& queries);

/// As finish_values(), for the sums along one row, and adds the results to a blend: each weight to
/// `weights`, and its product with the value less `datum` to `weighted`. It works on whole vectors,
/// so all arrays need padding.
void blend_row(const Patch& patch, std::span<const double> x, double y, const double* sums,
               double datum, double* weighted, double* weights);

/// Sets `sum` to the weighted sum of the four rows of its own length that start at `rows`.
void weigh_rows(const std::array<double, 4>& weights, const double* rows, std::span<double> sum);

inline void evaluate(const Patch& patch, Queries& queries) {
  sum_fit(patch, queries, patch.in_floats);
  finish_values(patch, queries);
}

/// An estimate of the largest error of solving and summing the fit in single precision, in z units.
double float_error(const Patch& patch);

}  // namespace nlpum::adaptive

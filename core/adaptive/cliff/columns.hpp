// SPDX-License-Identifier: MIT
#pragma once

#include "adaptive/fit/solver.hpp"

namespace nlpum::adaptive {

inline double dot(const Column& a, const Column& b) {
  std::array<double, 4> sums{};
  for (int i = 0; i < kSlots; i += 4) {
    for (int j = 0; j < 4; ++j) {
      sums[j] += a[i + j] * b[i + j];
    }
  }
  return (sums[0] + sums[2]) + (sums[1] + sums[3]);
}

inline void add_scaled(Column& sum, double factor, const Column& term) {
  for (int i = 0; i < kSlots; ++i) {
    sum[i] += factor * term[i];
  }
}

/// A step s with less s'Qs than this is none: the trend or other steps explain it already.
constexpr double kLeastStepCost = 1e-3;

/// Beside another step, two splits can be exactly as good. The first then wins, whatever rounding
/// does.
constexpr double kClearlyMore = 1 + 1e-5;

/// Q s.
Column product(const Precision& q, const Column& s);

/// result = Q - factor v v'.
void downdate(const Precision& q, double factor, const Column& v, Precision& result);

/// Of the ways to part the first `size` points at some value of `key`, the one whose step s has the
/// greatest (s'w)^2 / s'Qs. Returns that figure and the least key on the upper side.
struct Cut {
  double drop = 0;
  double key = 0;
};
Cut best_cut(const Precision& q, const Column& w, const Column& key, int size);

}  // namespace nlpum::adaptive

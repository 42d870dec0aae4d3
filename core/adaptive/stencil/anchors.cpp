// SPDX-License-Identifier: MIT
#include "adaptive/stencil/anchors.hpp"

#include <cmath>
#include <utility>

namespace nlpum::adaptive {
namespace {

/// Points in a strip thinner than this, for its length, say nothing about the slope across it.
constexpr double kThinnest = 1e-3;
/// A rival must win by this much, so that rounding never decides between gridded points.
constexpr double kClearLead = 1.00137;

void swap_points(Stencil& stencil, int a, int b) {
  std::swap(stencil.x[a], stencil.x[b]);
  std::swap(stencil.y[a], stencil.y[b]);
  std::swap(stencil.z[a], stencil.z[b]);
  std::swap(stencil.noise_shares[a], stencil.noise_shares[b]);
}

template <class Merit>
void promote_best(Stencil& stencil, int slot, Vector from, const Merit& merit) {
  // All the merits first: that loop has no branch, and is vectorised.
  Column merits;
  for (int i = 0; i < kSlots; ++i) {
    merits[i] = merit(stencil.x[i] - from.x, stencil.y[i] - from.y);
  }
  double most = 0;
  for (int i = slot; i < stencil.size; ++i) {
    most = std::max(most, merits[i]);
  }
  int best = slot;
  while (merits[best] * kClearLead < most) {
    ++best;
  }
  swap_points(stencil, slot, best);
}

void repeat_first_anchor(Stencil& stencil, int slot) {
  // In a full stencil this overwrites the last point, which lies outside the disc.
  const int last = std::min(stencil.size, kStencilSize - 1);
  stencil.x[last] = stencil.x[0];
  stencil.y[last] = stencil.y[0];
  stencil.z[last] = stencil.z[0];
  swap_points(stencil, slot, last);
  stencil.size = last + 1;
}

}  // namespace

void choose_anchors(Stencil& stencil) {
  stencil.duals = {};
  if (stencil.size == 1) {
    repeat_first_anchor(stencil, 1);
    repeat_first_anchor(stencil, 2);
    return;
  }
  const Vector first{stencil.x[0], stencil.y[0]};
  promote_best(stencil, 1, first,
               [](double x, double y) { return (x * x + y * y) / square(2 + x * x + y * y); });
  const Vector along{stencil.x[1] - first.x, stencil.y[1] - first.y};
  const double length_squared = square(along.x) + square(along.y);
  const auto area = [&](double x, double y) { return along.x * y - along.y * x; };
  const double least_area = kThinnest * std::sqrt(length_squared * std::min(length_squared, 1.0));
  if (stencil.size > 2) {
    promote_best(stencil, 2, first, [&](double x, double y) {
      return std::max(std::abs(area(x, y)) - least_area, 0.0) / (2 + x * x + y * y);
    });
    const Vector third{stencil.x[2] - first.x, stencil.y[2] - first.y};
    if (const double spanned = area(third.x, third.y); std::abs(spanned) > least_area) {
      stencil.duals = {Vector{third.y / spanned, -third.x / spanned},
                       Vector{-along.y / spanned, along.x / spanned}};
      return;
    }
  }
  repeat_first_anchor(stencil, 2);
  if (length_squared > 0) {
    stencil.duals[0] = {along.x / length_squared, along.y / length_squared};
  }
}

}  // namespace nlpum::adaptive

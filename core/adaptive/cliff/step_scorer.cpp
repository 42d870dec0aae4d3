// SPDX-License-Identifier: MIT
#include "adaptive/cliff/step_scorer.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "adaptive/cliff/step_scorer.cpp"
#include <hwy/foreach_target.h>

#include "adaptive/common/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace nlpum::adaptive::HWY_NAMESPACE {
namespace {

constexpr int kVectors = kSlots / kLanes;

Column product_in_vectors(const Precision& q, const Column& s) {
  Vec sums[kVectors];
  std::fill_n(sums, kVectors, all(0));
  for (int i = 0; i < kStencilSize; ++i) {
    NLPUM_UNROLL_ROW for (int v = 0; v < kVectors; ++v) {
      sums[v] = MulAdd(all(s[i]), load(q[i].data() + v * kLanes), sums[v]);
    }
  }
  Column result;
  for (int v = 0; v < kVectors; ++v) {
    store(sums[v], result.data() + v * kLanes);
  }
  return result;
}

void downdate_in_vectors(const Precision& q, double factor, const Column& v, Precision& result) {
  for (int i = 0; i < kStencilSize; ++i) {
    const Vec scale = all(factor * v[i]);
    for (int at = 0; at < kSlots; at += kLanes) {
      store(NegMulAdd(scale, load(&v[at]), load(&q[i][at])), &result[i][at]);
    }
  }
}

/// The points in the order of falling keys, by counting how many lie above each.
HWY_INLINE std::array<int, kSlots> by_falling_key(const Column& key, int size) {
  Vec above[kVectors];
  std::fill_n(above, kVectors, all(0));
  for (int i = 0; i < size; ++i) {
    NLPUM_UNROLL_ROW for (int v = 0; v < kVectors; ++v) {
      above[v] = above[v] + IfThenElseZero(all(key[i]) > load(key.data() + v * kLanes), all(1));
    }
  }
  Column ranks;
  for (int v = 0; v < kVectors; ++v) {
    store(above[v], ranks.data() + v * kLanes);
  }
  std::array<int, kSlots> order{};
  std::array<int, kSlots> ties{};
  for (int i = 0; i < size; ++i) {
    const auto rank = static_cast<int>(ranks[i]);
    order[rank + ties[rank]++] = i;
  }
  return order;
}

/// When a point joins the upper side, s'Qs grows by its diagonal entry of Q and by twice its
/// entries with the points already there.
Cut cut_in_vectors(const Precision& q, const Column& w, const Column& key, int size) {
  const std::array order = by_falling_key(key, size);
  Vec sums[kVectors];
  std::fill_n(sums, kVectors, all(0));
  Precision before;  // Row n is the sum of the rows of the first n points.
  for (int n = 0; n < size; ++n) {
    NLPUM_UNROLL_ROW for (int v = 0; v < kVectors; ++v) {
      store(sums[v], before[n].data() + v * kLanes);
      sums[v] = sums[v] + load(q[order[n]].data() + v * kLanes);
    }
  }
  Column drops{};
  double explained = 0;
  double cost = 0;
  for (int n = 0; n < size; ++n) {
    const int i = order[n];
    explained += w[i];
    cost += q[i][i] + 2 * before[n][i];
    drops[i] = cost > kLeastStepNorm ? explained * explained / cost : 0;
  }
  // Points with equal keys go up together.
  for (int n = size - 2; n >= 0; --n) {
    if (key[order[n]] == key[order[n + 1]]) {
      drops[order[n]] = drops[order[n + 1]];
    }
  }
  int best = 0;
  for (int i = 1; i < size; ++i) {
    best = drops[i] > kClearlyMore * drops[best] ? i : best;
  }
  return {drops[best], key[best]};
}

}  // namespace
}  // namespace nlpum::adaptive::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace nlpum::adaptive {

HWY_EXPORT(product_in_vectors);
HWY_EXPORT(downdate_in_vectors);
HWY_EXPORT(cut_in_vectors);

Column product(const Precision& q, const Column& s) {
  return HWY_DYNAMIC_DISPATCH(product_in_vectors)(q, s);
}

void downdate(const Precision& q, double factor, const Column& v, Precision& result) {
  HWY_DYNAMIC_DISPATCH(downdate_in_vectors)(q, factor, v, result);
}

Cut best_cut(const Precision& q, const Column& w, const Column& key, int size) {
  return HWY_DYNAMIC_DISPATCH(cut_in_vectors)(q, w, key, size);
}

}  // namespace nlpum::adaptive
#endif

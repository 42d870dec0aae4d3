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
  Column result;
  for (int at = 0; at < kSlots; at += kLanes) {
    Vec sum = all(0);
    for (int i = 0; i < kStencilSize; ++i) {
      sum = MulAdd(all(s[i]), load(&q[i][at]), sum);
    }
    store(sum, &result[at]);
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

/// When a point joins the upper side, s'Qs grows by its diagonal entry of Q and by twice its
/// entries with the points already there. Summing that growth, and w, over the points at or above
/// each key scores every cut without sorting.
Cut cut_in_vectors(const Precision& q, const Column& w, const Column& key, int size) {
  Vec keys[kVectors];
  Vec above[kVectors];
  for (int v = 0; v < kVectors; ++v) {
    keys[v] = load(key.data() + v * kLanes);
    above[v] = all(0);
  }
  for (int i = 0; i < size; ++i) {
    const Vec own = all(key[i]);
    for (int v = 0; v < kVectors; ++v) {
      const Vec entry = load(q[i].data() + v * kLanes);
      above[v] =
          above[v] + IfThenElseZero(own >= keys[v], entry) + IfThenElseZero(own > keys[v], entry);
    }
  }
  Column growth;
  Vec explained[kVectors];
  Vec cost[kVectors];
  for (int v = 0; v < kVectors; ++v) {
    store(above[v], growth.data() + v * kLanes);
    explained[v] = cost[v] = all(0);
  }
  for (int i = 0; i < size; ++i) {
    for (int v = 0; v < kVectors; ++v) {
      const auto upper = all(key[i]) >= keys[v];
      explained[v] = IfThenElse(upper, explained[v] + all(w[i]), explained[v]);
      cost[v] = IfThenElse(upper, cost[v] + all(growth[i]), cost[v]);
    }
  }
  Column drops;
  for (int v = 0; v < kVectors; ++v) {
    const auto real = cost[v] > all(kLeastStepNorm);
    store(IfThenElseZero(real, explained[v] * explained[v] / cost[v]), drops.data() + v * kLanes);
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

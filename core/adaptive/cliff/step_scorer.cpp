// SPDX-License-Identifier: MIT
#include "adaptive/cliff/step_scorer.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "adaptive/cliff/step_scorer.cpp"
#include <hwy/foreach_target.h>

#include "adaptive/common/column-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace nlpum::adaptive::HWY_NAMESPACE {
namespace {

Column product_in_vectors(const Precision& q, const Column& s) {
  return combination(q.data(), s.data(), kStencilSize);
}

void downdate_in_vectors(const Precision& q, double factor, const Column& v, Precision& result) {
  for (int i = 0; i < kStencilSize; ++i) {
    const Vec scale = all(factor * v[i]);
    for (int at = 0; at < kSlots; at += kLanes) {
      store(NegMulAdd(scale, load(&v[at]), load(&q[i][at])), &result[i][at]);
    }
  }
}

}  // namespace
}  // namespace nlpum::adaptive::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace nlpum::adaptive {

HWY_EXPORT(product_in_vectors);
HWY_EXPORT(downdate_in_vectors);

Column product(const Precision& q, const Column& s) {
  return HWY_DYNAMIC_DISPATCH(product_in_vectors)(q, s);
}

void downdate(const Precision& q, double factor, const Column& v, Precision& result) {
  HWY_DYNAMIC_DISPATCH(downdate_in_vectors)(q, factor, v, result);
}

}  // namespace nlpum::adaptive
#endif

// SPDX-License-Identifier: MIT
#include "adaptive/blend/evaluation.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "adaptive/blend/evaluation.cpp"
#include <hwy/foreach_target.h>

#include "adaptive/fit/kernel-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace nlpum::adaptive::HWY_NAMESPACE {
namespace {

template <Family kFamily>
void sum_kernels(const Patch& patch, Queries& queries) {
  const Fit& fit = patch.fit;
  const Stretch& stretch = fit.model.stretch;
  std::array<Vector, kStencilSize> centres;
  for (int i = 0; i < patch.stencil.size; ++i) {
    centres[i] = stretch.of(patch.stencil.x[i], patch.stencil.y[i]);
  }
  const Vec core_squared = all(square(fit.model.core));
  for (int at = 0; at < queries.count; at += kLanes) {
    const Vec x = load(&queries.x[at]);
    const Vec y = load(&queries.y[at]);
    const Vec u = MulAdd(all(stretch.xx), x, all(stretch.xy) * y);
    const Vec v = MulAdd(all(stretch.xy), x, all(stretch.yy) * y);
    Vec sum = MulAdd(all(fit.slope.x), x, MulAdd(all(fit.slope.y), y, all(fit.level)));
    for (int i = 0; i < patch.stencil.size; ++i) {
      const Vec t = kernel_argument(u - all(centres[i].x), v - all(centres[i].y), core_squared);
      sum = MulAdd(all(fit.weights[i]), kernel<kFamily>(t), sum);
    }
    store(sum, &queries.value[at]);
  }
}

/// Bends smoothly, since a hard clamp would leave a crease round a flat top.
HWY_INLINE Vec limit(const Patch& patch, Vec value) {
  const Vec inside = clamp(value, all(patch.free.low), all(patch.free.high));
  if (patch.margin == 0) {
    return inside;
  }
  const Vec excess = (value - inside) * all(1 / patch.margin);
  return MulAdd(all(patch.margin), excess / Sqrt(MulAdd(excess, excess, all(1))), inside);
}

/// Wendland's C2 function.
HWY_INLINE Vec disc_weight(Vec x, Vec y) {
  const Vec distance = Sqrt(MulAdd(x, x, y * y));
  const Vec rest = Max(all(1) - distance, all(0));
  return (rest * rest) * (rest * rest) * MulAdd(all(4), distance, all(1));
}

void evaluate_in_vectors(const Patch& patch, Queries& queries) {
  switch (patch.fit.model.family) {
    case Family::kRough:
      sum_kernels<Family::kRough>(patch, queries);
      break;
    case Family::kPlate:
      sum_kernels<Family::kPlate>(patch, queries);
      break;
    case Family::kSmooth:
      sum_kernels<Family::kSmooth>(patch, queries);
      break;
  }
  for (int at = 0; at < queries.count; at += kLanes) {
    const Vec x = load(&queries.x[at]);
    const Vec y = load(&queries.y[at]);
    const Vec value = load(&queries.value[at]);
    store(limit(patch, value) + all(patch.stencil.base), &queries.value[at]);
    store(all(patch.trust) * disc_weight(x, y), &queries.weight[at]);
  }
}

}  // namespace
}  // namespace nlpum::adaptive::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace nlpum::adaptive {

HWY_EXPORT(evaluate_in_vectors);

void evaluate(const Patch& patch, Queries& queries) {
  HWY_DYNAMIC_DISPATCH(evaluate_in_vectors)(patch, queries);
}

}  // namespace nlpum::adaptive
#endif

// SPDX-License-Identifier: MIT
#include "adaptive/patch/evaluation.hpp"

#include "adaptive/patch/float_sum.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "adaptive/patch/evaluation.cpp"
#include <hwy/foreach_target.h>

#include "adaptive/fit/kernel-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace nlpum::adaptive::HWY_NAMESPACE {
namespace {

template <Family kFamily>
void sum_kernels(const Patch& patch, Queries& queries) {
  const Fit& fit = patch.fit;
  const Stretch& stretch = fit.model.stretch;
  const std::array centres = stretch.of(patch.stencil);
  const Vec core_squared = all(square(fit.model.core));
  // Two vectors at a time hide the kernel's latency.
  for (int at = 0; at < queries.count; at += 2 * kLanes) {
    Vec u[2];
    Vec v[2];
    Vec sum[2];
    NLPUM_UNROLL for (int k = 0; k < 2; ++k) {
      const Vec x = load(&queries.x[at + k * kLanes]);
      const Vec y = load(&queries.y[at + k * kLanes]);
      u[k] = stretched_x(stretch, x, y);
      v[k] = stretched_y(stretch, x, y);
      sum[k] = MulAdd(all(fit.slope.x), x, MulAdd(all(fit.slope.y), y, all(fit.level)));
    }
    for (int i = 0; i < patch.stencil.size; ++i) {
      NLPUM_UNROLL for (int k = 0; k < 2; ++k) {
        const Vec t =
            kernel_argument(u[k] - all(centres[i].x), v[k] - all(centres[i].y), core_squared);
        sum[k] = MulAdd(all(fit.weights[i]), kernel<kFamily>(t), sum[k]);
      }
    }
    store(sum[0], &queries.value[at]);
    store(sum[1], &queries.value[at + kLanes]);
  }
}

/// Bends smoothly, since a hard clamp would leave a crease round a flat top.
HWY_INLINE Vec limit(const Patch& patch, Vec value) {
  const Vec inside = clamp(value, all(patch.free.low), all(patch.free.high));
  if (patch.margin == 0 || AllTrue(Doubles(), inside == value)) {
    return inside;
  }
  const Vec excess = (value - inside) * all(1 / patch.margin);
  return MulAdd(all(patch.margin), excess / Sqrt(MulAdd(excess, excess, all(1))), inside);
}

/// Flatter than Wendland's functions, so that more patches have a say and their errors cancel.
HWY_INLINE Vec disc_weight(Vec x, Vec y) {
  const Vec rest = Max(NegMulAdd(x, x, NegMulAdd(y, y, all(1))), all(0));
  return rest * rest;
}

/// The vector form of Edge::rise(), less 1/2, times the jump.
HWY_INLINE Vec step_height(const Step& step, Vec x, Vec y) {
  const Edge& edge = step.edge;
  Vec side = MulAdd(all(edge.slope.x), x, MulAdd(all(edge.slope.y), y, all(edge.level)));
  for (int i = 0; i < edge.pins; ++i) {
    const Vec t = kernel_argument(x - all(edge.places[i].x), y - all(edge.places[i].y), all(0));
    for (const Edge::Bump& bump : Edge::kBumps) {
      side = side + all(edge.weights[i] * bump.height) / MulAdd(all(bump.sharpness), t, all(1));
    }
  }
  side = clamp(side, all(-1), all(1));
  const Vec jump =
      MulAdd(all(step.jump_slope.x), x, MulAdd(all(step.jump_slope.y), y, all(step.jump)));
  return jump * side * NegMulAdd(all(0.25) * side, side, all(0.75));
}

void evaluate_in_vectors(const Patch& patch, Queries& queries, bool in_floats) {
  switch (patch.fit.model.family) {
    case Family::kRough:
      sum_kernels<Family::kRough>(patch, queries);
      break;
    case Family::kPlate:
      (in_floats ? sum_in_floats : sum_kernels<Family::kPlate>)(patch, queries);
      break;
    case Family::kSmooth:
      sum_kernels<Family::kSmooth>(patch, queries);
      break;
  }
  for (int at = 0; at < queries.count; at += kLanes) {
    const Vec x = load(&queries.x[at]);
    const Vec y = load(&queries.y[at]);
    Vec value = load(&queries.value[at]);
    for (const Step& step : patch.steps) {
      value = value + step_height(step, x, y);
    }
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

void evaluate(const Patch& patch, Queries& queries, bool never_in_floats) {
  HWY_DYNAMIC_DISPATCH(evaluate_in_vectors)(patch, queries, patch.in_floats && !never_in_floats);
}

}  // namespace nlpum::adaptive
#endif

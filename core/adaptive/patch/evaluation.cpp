// SPDX-License-Identifier: MIT
#include "adaptive/patch/evaluation.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "adaptive/patch/evaluation.cpp"
#include <hwy/foreach_target.h>

#include "adaptive/common/floats-inl.hpp"
#include "adaptive/fit/kernel-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace nlpum::adaptive::HWY_NAMESPACE {
namespace {

template <Family kFamily>
void sum_kernels(const Patch& patch, Queries& queries) {
  const RbfFit& fit = patch.fit;
  const Anisotropy& anisotropy = fit.model.anisotropy;
  const std::array centres = anisotropy.of(patch.stencil);
  const Vec core_squared = all(square(fit.model.core));
  // Two vectors at a time hide the kernel's latency.
  for (int at = 0; at < queries.count; at += 2 * kLanes) {
    Vec u[2];
    Vec v[2];
    Vec sum[2];
    NLPUM_UNROLL for (int k = 0; k < 2; ++k) {
      const Vec x = load(&queries.x[at + k * kLanes]);
      const Vec y = load(&queries.y[at + k * kLanes]);
      u[k] = stretched_x(anisotropy, x, y);
      v[k] = stretched_y(anisotropy, x, y);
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

/// The vector form of soft_clamp(), with the patch's range and margin.
HWY_INLINE Vec limit(const Patch& patch, Vec value) {
  const Vec inside = clamp(value, all(patch.free.low), all(patch.free.high));
  if (patch.margin == 0 || AllTrue(Doubles(), inside == value)) {
    return inside;
  }
  const Vec excess = (value - inside) * all(1 / patch.margin);
  return MulAdd(all(patch.margin), excess / Sqrt(MulAdd(excess, excess, all(1))), inside);
}

/// The partition-of-unity weight (1 - r^2)^2. It is flatter than Wendland's functions, so that more
/// patches contribute to a cell and their errors cancel.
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
    store(all(patch.nonlinear_weight) * disc_weight(x, y), &queries.weight[at]);
  }
}

/// Two vectors at a time hide the logarithm's latency.
constexpr int kStride = 2 * kFloatLanes;
static_assert(Queries::kMost % kStride == 0);

void sum_plates(const Patch& patch, Queries& queries) {
  struct Term {
    float x;
    float y;
    float weight;
  };
  const RbfFit& fit = patch.fit;
  const Anisotropy anisotropy = fit.model.anisotropy;
  const std::array centres = anisotropy.of(patch.stencil);
  std::array<Term, kStencilSize> terms;
  for (int i = 0; i < patch.stencil.size; ++i) {
    terms[i] = {static_cast<float>(centres[i].x), static_cast<float>(centres[i].y),
                static_cast<float>(fit.weights[i])};
  }
  const int count = (queries.count + kStride - 1) / kStride * kStride;
  std::array<float, Queries::kRoom> u;
  std::array<float, Queries::kRoom> v;
  std::array<float, Queries::kRoom> sums;
  for (int i = 0; i < count; ++i) {
    const Vector place = anisotropy.of(queries.x[i], queries.y[i]);
    u[i] = static_cast<float>(place.x);
    v[i] = static_cast<float>(place.y);
  }
  const FloatVec core_squared = each(static_cast<float>(square(fit.model.core) + 1e-30));
  for (int at = 0; at < count; at += kStride) {
    FloatVec sum[2] = {each(0), each(0)};
    for (const Term& term : std::span(terms).first(patch.stencil.size)) {
      NLPUM_UNROLL for (int k = 0; k < 2; ++k) {
        const FloatVec du = LoadU(Floats(), &u[at + k * kFloatLanes]) - each(term.x);
        const FloatVec dv = LoadU(Floats(), &v[at + k * kFloatLanes]) - each(term.y);
        const FloatVec t = MulAdd(du, du, MulAdd(dv, dv, core_squared));
        sum[k] = MulAdd(each(term.weight) * t, float_log(t), sum[k]);
      }
    }
    StoreU(sum[0], Floats(), &sums[at]);
    StoreU(sum[1], Floats(), &sums[at + kFloatLanes]);
  }
  const Vector slope = fit.slope;
  const double level = fit.level;
  for (int i = 0; i < count; ++i) {
    queries.value[i] = sums[i] + (level + slope.x * queries.x[i] + slope.y * queries.y[i]);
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

HWY_EXPORT(sum_plates);

void sum_in_floats(const Patch& patch, Queries& queries) {
  HWY_DYNAMIC_DISPATCH(sum_plates)(patch, queries);
}

double float_sum_error(const Patch& patch) {
  const Model& model = patch.fit.model;
  const std::array centres = model.anisotropy.of(patch.stencil);
  double magnitude = 0;
  for (int i = 0; i < patch.stencil.size; ++i) {
    const double t = square(std::sqrt(square(centres[i].x) + square(centres[i].y)) + 1);
    magnitude += std::abs(patch.fit.weights[i]) * t * (1 + std::log(t));
  }
  const bool fits_a_float = magnitude > 1e-20 && magnitude < 1e20;
  return model.family == Family::kPlate && fits_a_float ? 0x1p-23 * magnitude : Range{}.low;
}

}  // namespace nlpum::adaptive
#endif

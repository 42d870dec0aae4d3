// SPDX-License-Identifier: MIT
#include "adaptive/patch/evaluation.hpp"

#include <numeric>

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

/// Two vectors at a time hide the kernel's latency.
constexpr int kStride = 2 * kFloatLanes;
static_assert(Queries::kMost % kStride == 0);

template <Family kFamily>
void sum_floats(const Patch& patch, Queries& queries) {
  const RbfFit& fit = patch.fit;
  const Terms<float> terms(patch.stencil, fit);
  const Anisotropy anisotropy = fit.model.anisotropy;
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
    for (int i = 0; i < patch.stencil.size; ++i) {
      NLPUM_UNROLL for (int k = 0; k < 2; ++k) {
        const FloatVec du = LoadU(Floats(), &u[at + k * kFloatLanes]) - each(terms.x[i]);
        const FloatVec dv = LoadU(Floats(), &v[at + k * kFloatLanes]) - each(terms.y[i]);
        sum[k] = MulAdd(each(terms.weights[i]),
                        kernel<kFamily>(kernel_argument(du, dv, core_squared)), sum[k]);
      }
    }
    StoreU(sum[0], Floats(), &sums[at]);
    StoreU(sum[1], Floats(), &sums[at + kFloatLanes]);
  }
  const Vector slope = fit.slope;
  const double level = fit.level;
  for (int i = 0; i < count; ++i) {
    queries.value[i] =
        terms.unit * sums[i] + (level + slope.x * queries.x[i] + slope.y * queries.y[i]);
  }
}

void sum_in_vectors(const Patch& patch, Queries& queries, bool in_floats) {
  switch (patch.fit.model.family) {
    case Family::kRough:
      return (in_floats ? sum_floats<Family::kRough> : sum_kernels<Family::kRough>)(patch, queries);
    case Family::kPlate:
      return (in_floats ? sum_floats<Family::kPlate> : sum_kernels<Family::kPlate>)(patch, queries);
    case Family::kSmooth:
      return (in_floats ? sum_floats<Family::kSmooth> : sum_kernels<Family::kSmooth>)(patch,
                                                                                      queries);
  }
}

double error_in_vectors(const Patch& patch) {
  using Eight = hn::CappedTag<float, 8>;
  const Terms<float> terms(patch.stencil, patch.fit);
  const Family family = patch.fit.model.family;
  const auto one = Set(Eight(), 1);
  std::array<float, kSlots> sizes;
  for (int at = 0; at < kSlots; at += static_cast<int>(hn::MaxLanes(Eight()))) {
    const auto x = LoadU(Eight(), &terms.x[at]);
    const auto y = LoadU(Eight(), &terms.y[at]);
    const auto farthest =
        Sqrt(x * x + y * y) + Set(Eight(), static_cast<float>(1 + patch.fit.model.core));
    // The root stands in for 1 + log t.
    const auto growth =
        family == Family::kRough
            ? one
            : farthest * (family == Family::kPlate ? Sqrt(farthest + farthest) : farthest);
    StoreU(Abs(LoadU(Eight(), &terms.weights[at])) * farthest * growth, Eight(), &sizes[at]);
  }
  std::array<float, 8> sums{};
  for (int at = 0; at < kSlots; at += 8) {
    for (int i = 0; i < 8; ++i) sums[i] += sizes[at + i];
  }
  return 0x1p-22 * terms.unit * std::accumulate(sums.begin(), sums.end(), 0.0);
}

HWY_INLINE Vec finished(const Patch& patch, Vec x, Vec y, Vec sum) {
  for (const Step& step : patch.steps) {
    sum = sum + step_height(step, x, y);
  }
  return limit(patch, sum) + all(patch.stencil.base);
}

void finish_in_vectors(const Patch& patch, Queries& queries) {
  for (int at = 0; at < queries.count; at += kLanes) {
    const Vec x = load(&queries.x[at]);
    const Vec y = load(&queries.y[at]);
    store(finished(patch, x, y, load(&queries.value[at])), &queries.value[at]);
    store(all(patch.nonlinear_weight) * disc_weight(x, y), &queries.weight[at]);
  }
}

void blend_in_vectors(const Patch& patch, std::span<const double> across, double y,
                      const double* sums, double datum, double* HWY_RESTRICT weighted,
                      double* HWY_RESTRICT weights) {
  for (std::size_t at = 0; at < across.size(); at += kLanes) {
    const Vec x = load(across.data() + at);
    const auto is_wanted = FirstN(Doubles(), across.size() - at);
    const Vec weight =
        IfThenElseZero(is_wanted, all(patch.nonlinear_weight) * disc_weight(x, all(y)));
    const Vec value = finished(patch, x, all(y), IfThenElseZero(is_wanted, load(sums + at)));
    store(load(weighted + at) + weight * (value - all(datum)), weighted + at);
    store(load(weights + at) + weight, weights + at);
  }
}

void weigh_in_vectors(const std::array<double, 4>& weights, const double* HWY_RESTRICT rows,
                      double* HWY_RESTRICT sum, std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) {
    sum[i] = (weights[0] * rows[i] + weights[1] * rows[count + i]) +
             (weights[2] * rows[2 * count + i] + weights[3] * rows[3 * count + i]);
  }
}

}  // namespace
}  // namespace nlpum::adaptive::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace nlpum::adaptive {

HWY_EXPORT(sum_in_vectors);
HWY_EXPORT(finish_in_vectors);
HWY_EXPORT(error_in_vectors);
HWY_EXPORT(blend_in_vectors);
HWY_EXPORT(weigh_in_vectors);

void blend_row(const Patch& patch, std::span<const double> x, double y, const double* sums,
               double datum, double* weighted, double* weights) {
  HWY_DYNAMIC_DISPATCH(blend_in_vectors)(patch, x, y, sums, datum, weighted, weights);
}

void weigh_rows(const std::array<double, 4>& weights, const double* rows, std::span<double> sum) {
  HWY_DYNAMIC_DISPATCH(weigh_in_vectors)(weights, rows, sum.data(), sum.size());
}

void sum_fit(const Patch& patch, Queries& queries, bool in_floats) {
  HWY_DYNAMIC_DISPATCH(sum_in_vectors)(patch, queries, in_floats);
}

void finish_values(const Patch& patch, Queries& queries) {
  HWY_DYNAMIC_DISPATCH(finish_in_vectors)(patch, queries);
}

double float_error(const Patch& patch) { return HWY_DYNAMIC_DISPATCH(error_in_vectors)(patch); }

}  // namespace nlpum::adaptive
#endif

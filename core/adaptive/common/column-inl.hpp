// SPDX-License-Identifier: MIT
// Compiled once for each instruction set, hence Highway's toggling guard.
#if defined(NLPUM_SIMD_COLUMN_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef NLPUM_SIMD_COLUMN_INL_HPP
#undef NLPUM_SIMD_COLUMN_INL_HPP
#else
#define NLPUM_SIMD_COLUMN_INL_HPP
#endif

#include <bit>

#include "adaptive/common/stencil.hpp"
#include "adaptive/common/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace nlpum::adaptive::HWY_NAMESPACE {

constexpr int kColumnVectors = kSlots / kLanes;

/// The sum of the first `count` columns, each times its factor.
HWY_INLINE Column combination(const Column* columns, const double* factors, int count) {
  Vec sums[kColumnVectors];
  std::fill_n(sums, kColumnVectors, all(0));
  for (int i = 0; i < count; ++i) {
    NLPUM_UNROLL_ROW for (int v = 0; v < kColumnVectors; ++v) {
      sums[v] = MulAdd(all(factors[i]), load(columns[i].data() + v * kLanes), sums[v]);
    }
  }
  Column result;
  NLPUM_UNROLL_ROW for (int v = 0; v < kColumnVectors; ++v) {
    store(sums[v], result.data() + v * kLanes);
  }
  return result;
}

HWY_INLINE double least_of(const Column& values) {
  Vec least = load(values.data());
  for (int at = kLanes; at < kSlots; at += kLanes) {
    least = Min(least, load(&values[at]));
  }
  return GetLane(MinOfLanes(Doubles(), least));
}

/// With a bound a little over least_of(), this finds the least value without letting rounding
/// choose between equal ones.
HWY_INLINE int first_at_most(const Column& values, double bound) {
  std::uint64_t found = 0;
  NLPUM_UNROLL_ROW for (int at = 0; at < kSlots; at += kLanes) {
    std::array<std::uint8_t, 8> bits{};
    StoreMaskBits(Doubles(), load(&values[at]) <= all(bound), bits.data());
    found |= std::uint64_t{bits[0]} << at;
  }
  return std::countr_zero(found);
}

}  // namespace nlpum::adaptive::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

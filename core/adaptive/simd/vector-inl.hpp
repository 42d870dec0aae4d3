// SPDX-License-Identifier: MIT
// Compiled once for each instruction set, hence Highway's toggling guard.
#if defined(NLPUM_SIMD_VECTOR_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef NLPUM_SIMD_VECTOR_INL_HPP
#undef NLPUM_SIMD_VECTOR_INL_HPP
#else
#define NLPUM_SIMD_VECTOR_INL_HPP
#endif

#include <hwy/highway.h>

#include <cstdint>
#include <numbers>

#define NLPUM_UNROLL _Pragma("GCC unroll 4")

HWY_BEFORE_NAMESPACE();
namespace nlpum::adaptive::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Doubles = hn::CappedTag<double, 8>;
using Vec = hn::Vec<Doubles>;
constexpr int kLanes = static_cast<int>(hn::MaxLanes(Doubles()));

HWY_INLINE Vec all(double value) { return hn::Set(Doubles(), value); }
HWY_INLINE Vec load(const double* from) { return hn::LoadU(Doubles(), from); }
HWY_INLINE void store(Vec value, double* to) { hn::StoreU(value, Doubles(), to); }
HWY_INLINE Vec clamp(Vec value, Vec low, Vec high) { return Min(Max(value, low), high); }

/// The natural logarithm to 1e-11, without the special cases that make a library's slow. At 0 it
/// gives about -709, so that t log t is 0 there.
HWY_INLINE Vec fast_log(Vec value) {
  const hn::RebindToUnsigned<Doubles> words;
  constexpr std::uint64_t kRootHalf = 0x3FE6A09E667F3BCD;
  constexpr std::uint64_t kOne = 0x3FF0000000000000;
  const auto shifted = BitCast(words, value) + Set(words, kOne - kRootHalf);
  const Vec mantissa =
      BitCast(Doubles(), And(shifted, Set(words, 0x000FFFFFFFFFFFFF)) + Set(words, kRootHalf));
  // Placed in the mantissa of 2^52, an integer converts without a 64-bit conversion.
  const Vec exponent =
      BitCast(Doubles(), Or(hn::ShiftRight<52>(shifted), Set(words, 0x4330000000000000))) -
      all(0x1p52 + 1023);
  // log m = 2 atanh s, as a Chebyshev fit in s^2.
  const Vec s = (mantissa - all(1)) / (mantissa + all(1));
  const Vec t = s * s;
  Vec series = MulAdd(all(0.23617267193771016), t, all(0.28534997586209176));
  series = MulAdd(series, t, all(0.4000038565539635));
  series = MulAdd(series, t, all(0.6666666524169066));
  series = MulAdd(series, t, all(2.000000000008414));
  return MulAdd(series, s, exponent * all(std::numbers::ln2));
}

}  // namespace nlpum::adaptive::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

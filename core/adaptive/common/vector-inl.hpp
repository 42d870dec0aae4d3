// SPDX-License-Identifier: MIT
// Compiled once for each instruction set, hence Highway's toggling guard.
#if defined(NLPUM_SIMD_VECTOR_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef NLPUM_SIMD_VECTOR_INL_HPP
#undef NLPUM_SIMD_VECTOR_INL_HPP
#else
#define NLPUM_SIMD_VECTOR_INL_HPP
#endif

#include <hwy/highway.h>

#include <array>
#include <cstdint>
#include <numbers>

#define NLPUM_UNROLL _Pragma("GCC unroll 4")
#define NLPUM_UNROLL_ROW _Pragma("GCC unroll 10")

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

// fast_log() is the natural logarithm to 1e-11, without the special cases that make a library's
// slow. At 0 it gives about -700, so that t log t is 0 there.
#if HWY_TARGET == HWY_AVX3

/// The mantissa's top four bits pick from a table that fits in two registers, with no division.
HWY_INLINE Vec fast_log(Vec value) {
  static constexpr auto kReciprocals = [] {
    std::array<double, 16> made{};
    for (int i = 0; i < 16; ++i) {
      made[i] = 32.0 / (33 + 2 * i);
    }
    return made;
  }();
  static constexpr std::array kLogs{
      0.030771658666753684, 0.08961215868968714, 0.1451820098444979, 0.19782574332991987,
      0.24783616390458124,  0.29546421289383584, 0.3409265869705932, 0.38441169891033206,
      0.42608439531090003,  0.4660897299245992,  0.5045560107523952, 0.5415972824327444,
      0.5773153650348236,   0.6118015411059929,  0.6451379613735847, 0.6773988235918061};
  constexpr __mmask8 kAll = 0xFF;
  const Vec mantissa{
      _mm512_maskz_getmant_pd(kAll, value.raw, _MM_MANT_NORM_1_2, _MM_MANT_SIGN_zero)};
  const Vec exponent = Max(Vec{_mm512_maskz_getexp_pd(kAll, value.raw)}, all(-1023));
  const auto index = hn::ShiftRight<48>(BitCast(hn::RebindToUnsigned<Doubles>(), value)).raw;
  const Vec reciprocal{
      _mm512_permutex2var_pd(load(kReciprocals.data()).raw, index, load(&kReciprocals[8]).raw)};
  const Vec coarse{_mm512_permutex2var_pd(load(kLogs.data()).raw, index, load(&kLogs[8]).raw)};
  const Vec r = MulAdd(mantissa, reciprocal, all(-1));
  Vec series = MulAdd(all(0.20021937489179706), r, all(-0.25020980031894835));
  series = MulAdd(series, r, all(0.3333332408807283));
  series = MulAdd(series, r, all(-0.4999999422222245));
  series = MulAdd(series, r, all(1.0000000000085543));
  return MulAdd(series, r, MulAdd(exponent, all(std::numbers::ln2), coarse));
}

#else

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

#endif

}  // namespace nlpum::adaptive::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

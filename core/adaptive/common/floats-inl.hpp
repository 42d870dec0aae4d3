// SPDX-License-Identifier: MIT
// Compiled once for each instruction set, hence Highway's toggling guard.
#if defined(NLPUM_SIMD_FLOATS_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef NLPUM_SIMD_FLOATS_INL_HPP
#undef NLPUM_SIMD_FLOATS_INL_HPP
#else
#define NLPUM_SIMD_FLOATS_INL_HPP
#endif

#include "adaptive/common/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace nlpum::adaptive::HWY_NAMESPACE {

using Floats = hn::CappedTag<float, 16>;
using FloatVec = hn::Vec<Floats>;
constexpr int kFloatLanes = static_cast<int>(hn::MaxLanes(Floats()));

HWY_INLINE FloatVec each(float value) { return hn::Set(Floats(), value); }

#if HWY_TARGET == HWY_AVX3

/// As for doubles, with tables that fit in one register each. The value must be above 0.
HWY_INLINE FloatVec fast_log(FloatVec value) {
  static constexpr auto kReciprocals = [] {
    std::array<float, 16> made{};
    for (int i = 0; i < 16; ++i) {
      made[i] = 32.0F / static_cast<float>(33 + 2 * i);
    }
    return made;
  }();
  static constexpr std::array kLogs{0.0307716587F, 0.0896121587F, 0.14518201F,  0.197825743F,
                                    0.247836164F,  0.295464213F,  0.340926587F, 0.384411699F,
                                    0.426084395F,  0.46608973F,   0.504556011F, 0.541597282F,
                                    0.577315365F,  0.611801541F,  0.645137961F, 0.677398824F};
  constexpr __mmask16 kAll = 0xFFFF;
  const auto index = hn::ShiftRight<19>(BitCast(hn::RebindToUnsigned<Floats>(), value)).raw;
  const FloatVec mantissa{
      _mm512_maskz_getmant_ps(kAll, value.raw, _MM_MANT_NORM_1_2, _MM_MANT_SIGN_zero)};
  const FloatVec exponent{_mm512_maskz_getexp_ps(kAll, value.raw)};
  const FloatVec reciprocal{
      _mm512_maskz_permutexvar_ps(kAll, index, LoadU(Floats(), kReciprocals.data()).raw)};
  const FloatVec coarse{
      _mm512_maskz_permutexvar_ps(kAll, index, LoadU(Floats(), kLogs.data()).raw)};
  const FloatVec r = MulAdd(mantissa, reciprocal, each(-1));
  const FloatVec series =
      MulAdd(MulAdd(each(0.333559715F), r, each(-0.500190958F)), r, each(0.99999995F));
  return MulAdd(series, r, MulAdd(exponent, each(std::numbers::ln2_v<float>), coarse));
}

#else

HWY_INLINE FloatVec fast_log(FloatVec value) {
  const hn::RebindToSigned<Floats> words;
  constexpr std::int32_t kRootHalf = 0x3F3504F3;
  const auto exponent = hn::ShiftRight<23>(BitCast(words, value) - Set(words, kRootHalf));
  const FloatVec r =
      BitCast(Floats(), BitCast(words, value) - hn::ShiftLeft<23>(exponent)) - each(1);
  // A Chebyshev fit of log(1 + r) / r, highest power first.
  constexpr std::array kSeries{-0.0991933181F, 0.163216669F, -0.173538705F, 0.198877341F,
                               -0.249589789F,  0.333355799F, -0.500006591F, 0.999999865F};
  FloatVec series = each(kSeries[0]);
  for (std::size_t i = 1; i < kSeries.size(); ++i) {
    series = MulAdd(series, r, each(kSeries[i]));
  }
  return MulAdd(series, r, ConvertTo(Floats(), exponent) * each(std::numbers::ln2_v<float>));
}

#endif

/// The logarithm to 0.004, from the bits of the value and a parabola.
HWY_INLINE FloatVec crude_log(FloatVec value) {
  const hn::RebindToSigned<Floats> words;
  const auto bits = BitCast(words, value);
  const FloatVec mantissa =
      BitCast(Floats(), Or(And(bits, Set(words, 0x007FFFFF)), Set(words, 0x3F800000)));
  constexpr float kLn2 = std::numbers::ln2_v<float>;
  return MulAdd(
      MulAdd(each(-0.2390307F), mantissa, each(0.7102548F)), mantissa,
      MulAdd(ConvertTo(Floats(), bits), each(kLn2 * 0x1p-23F), each(-127 * kLn2 - 0.4677994F)));
}

}  // namespace nlpum::adaptive::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

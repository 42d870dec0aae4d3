// SPDX-License-Identifier: MIT
#pragma once

#include <algorithm>
#include <cmath>

namespace nlpum::values {

/// What is gridded in place of a value.
enum class Scale { kLinear, kSqrt, kLog };

inline bool has_place_on(Scale scale, double value) {
  return scale == Scale::kLinear || value > 0 || (value == 0 && scale == Scale::kSqrt);
}

inline double to_scale(Scale scale, double value) {
  if (scale == Scale::kLinear) return value;
  return scale == Scale::kLog ? std::log(value) : std::sqrt(value);
}

inline double from_scale(Scale scale, double scaled) {
  if (scale == Scale::kLinear) return scaled;
  if (scale == Scale::kLog) return std::exp(scaled);
  return scaled < 0 ? 0 : scaled * scaled;
}

/// A standard deviation at `value`, on the scale.
inline double spread_to_scale(Scale scale, double value, double spread) {
  if (scale == Scale::kLinear) return spread;
  return to_scale(scale, value + spread) - to_scale(scale, value);
}

/// Half the width of the interval `scaled` +- `spread`, in the values' own units. A root below 0
/// counts as 0, so that a dry place keeps an error.
inline double spread_from_scale(Scale scale, double scaled, double spread) {
  if (scale == Scale::kLinear) return spread;
  if (scale == Scale::kSqrt) scaled = std::max(scaled, 0.0);
  return (from_scale(scale, scaled + spread) - from_scale(scale, scaled - spread)) / 2;
}

}  // namespace nlpum::values

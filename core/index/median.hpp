// SPDX-License-Identifier: MIT
#pragma once

#include <algorithm>
#include <span>

namespace nlpum::adaptive {

/// Of an even count, the higher middle value. Reorders the values.
inline double upper_median(std::span<double> values) {
  const auto middle = values.subspan(values.size() / 2).begin();
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

}  // namespace nlpum::adaptive

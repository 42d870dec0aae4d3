// SPDX-License-Identifier: MIT
#pragma once

#include <algorithm>

namespace nlpum::adaptive {

/// Rises from 0 at `from` to 1 at `to`, with no crease at either.
inline double smooth_step(double value, double from, double to) {
  const double t = std::clamp((value - from) / (to - from), 0.0, 1.0);
  return t * t * (3 - 2 * t);
}

}  // namespace nlpum::adaptive

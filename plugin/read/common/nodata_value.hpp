// SPDX-License-Identifier: MIT
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

namespace nlpum::plugin {

/// A value that means no data. It may have been stored in single precision, or as a scaled integer.
class NodataValue {
 public:
  explicit NodataValue(double value) : value_(value) {
    // The largest float is commonly typed rounded up, as 3.4028235e38.
    constexpr double kLargest = std::numeric_limits<float>::max();
    if (std::abs(value) < kLargest * (1 + 1e-7)) {
      single_ = static_cast<float>(std::clamp(value, -kLargest, kLargest));
    }
  }

  [[nodiscard]] bool matches(double z) const {
    return z == single_ || std::abs(z - value_) <= 1e-14 * std::abs(z);
  }

 private:
  double value_;
  double single_ = NAN;
};

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#include "job/error_stats.hpp"

#include <algorithm>
#include <cmath>

#include "out_of_core/out_of_core.hpp"

namespace nlpum::plugin {
namespace {

/// Sums fractions from -1 to 1 as whole numbers, which add up alike in any order. 2^40 of them
/// cannot overflow.
class FixedPointSum {
 public:
  void add(double fraction) { sum_ += static_cast<__int128_t>(fraction * kOne); }
  [[nodiscard]] double value() const { return static_cast<double>(sum_) / kOne; }

 private:
  static constexpr double kOne = 0x1p86;
  __int128_t sum_ = 0;
};

}  // namespace

ErrorStats error_stats(const ResidualScan& scan) {
  std::size_t points = 0;
  double largest = 0;
  scan([&](double residual) {
    ++points;
    largest = std::max(largest, std::abs(residual));
  });
  if (largest == 0) return {points};

  FixedPointSum squares;
  FixedPointSum sizes;
  FixedPointSum values;
  scan([&](double residual) {
    const double fraction = residual / largest;
    squares.add(fraction * fraction);
    sizes.add(std::abs(fraction));
    values.add(fraction);
  });
  const double percentile = out_of_core::select((95 * points - 1) / 100, [&](const auto& use) {
    scan([&](double residual) { use(std::abs(residual)); });
  });
  const auto count = static_cast<double>(points);
  return {points, largest * std::sqrt(squares.value() / count), largest * (sizes.value() / count),
          largest * (values.value() / count), percentile};
}

}  // namespace nlpum::plugin

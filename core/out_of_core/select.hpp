// SPDX-License-Identifier: MIT
#pragma once

#include <bit>
#include <cstdint>
#include <vector>

namespace nlpum::out_of_core {

/// The value that has `rank` others below it, among more than memory could hold. `scan(use)` calls
/// `use` with each of them. It is run four times, and each settles 16 bits of the answer.
template <class Scan>
double select(std::size_t rank, const Scan& scan) {
  constexpr std::uint64_t kSign = std::uint64_t{1} << 63;
  constexpr int kBits = 16;
  std::uint64_t found = 0;
  std::uint64_t settled = 0;
  for (int shift = 64 - kBits; shift >= 0; shift -= kBits) {
    std::vector<std::size_t> counts(std::size_t{1} << kBits);
    const std::uint64_t digits = counts.size() - 1;
    scan([&](double value) {
      // Such keys are in the order of their values.
      const auto bits = std::bit_cast<std::uint64_t>(value);
      const std::uint64_t key = (bits & kSign) != 0 ? ~bits : bits | kSign;
      counts[(key >> shift) & digits] += (key & settled) == found ? 1 : 0;
    });
    std::uint64_t digit = 0;
    for (; rank >= counts[digit]; ++digit) {
      rank -= counts[digit];
    }
    found |= digit << shift;
    settled |= digits << shift;
  }
  return std::bit_cast<double>((found & kSign) != 0 ? found ^ kSign : ~found);
}

}  // namespace nlpum::out_of_core

// SPDX-License-Identifier: MIT
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

namespace nlpum::plugin {

/// The few lowest of the distinct values that it is given, each with its count, in rising order.
class Lowest {
 public:
  struct Entry {
    double value = 0;
    std::size_t count = 0;
  };

  void add(double value, std::size_t count = 1) {
    if (size_ == entries_.size() && value > entries_.back().value) return;
    std::size_t place = 0;
    while (place < size_ && entries_[place].value < value) ++place;
    if (place < size_ && entries_[place].value == value) {
      entries_[place].count += count;
      return;
    }
    size_ = std::min(size_ + 1, entries_.size());
    for (std::size_t i = size_ - 1; i > place; --i) entries_[i] = entries_[i - 1];
    entries_[place] = {value, count};
  }

  void add(const Lowest& other) {
    for (const Entry& entry : other.entries()) add(entry.value, entry.count);
  }

  [[nodiscard]] std::span<const Entry> entries() const { return {entries_.data(), size_}; }

 private:
  std::array<Entry, 16> entries_{};
  std::size_t size_ = 0;
};

/// Both ends of a set of values. It takes little memory, and does not depend on their order.
struct Extremes {
  Lowest low;
  Lowest negated_high;

  void add(double value) {
    low.add(value);
    negated_high.add(-value);
  }

  void add(const Extremes& other) {
    low.add(other.low);
    negated_high.add(other.negated_high);
  }
};

}  // namespace nlpum::plugin

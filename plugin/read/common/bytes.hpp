// SPDX-License-Identifier: MIT
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <string>

namespace nlpum::plugin {

/// The little-endian number at `bytes`, which need not be aligned.
template <typename Number>
Number load(const char* bytes) {
  std::array<char, sizeof(Number)> copy{};
  std::memcpy(copy.data(), bytes, copy.size());
  if constexpr (std::endian::native == std::endian::big) std::reverse(copy.begin(), copy.end());
  return std::bit_cast<Number>(copy);
}

/// Overwrites bytes with a little-endian number.
template <typename Number>
void store(Number number, char* bytes) {
  auto copy = std::bit_cast<std::array<char, sizeof(Number)>>(number);
  if constexpr (std::endian::native == std::endian::big) std::reverse(copy.begin(), copy.end());
  std::memcpy(bytes, copy.data(), copy.size());
}

/// Adds a little-endian number to the end of `bytes`.
template <typename Number>
void append(Number number, std::string& bytes) {
  bytes.resize(bytes.size() + sizeof number);
  store(number, &bytes[bytes.size() - sizeof number]);
}

}  // namespace nlpum::plugin

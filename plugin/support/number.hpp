// SPDX-License-Identifier: MIT
#pragma once

#include <fast_float/fast_float.h>

namespace nlpum::plugin {

/// Reads a number at the start of [first, last). Returns where it ends, or null if there is none.
inline const char* scan_number(const char* first, const char* last, double& number) {
  if (last - first > 1 && first[0] == '+' && first[1] != '-') ++first;
  const auto result = fast_float::from_chars(first, last, number);
  return result.ec == std::errc() ? result.ptr : nullptr;
}

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>
#include <limits>

namespace nlpum::plugin {

/// A run of a LAS file's records, or of a text file's bytes. By default, all of any source.
struct InputSplit {
  std::uint64_t first = 0;
  std::uint64_t end = std::numeric_limits<std::uint64_t>::max();

  bool operator==(const InputSplit&) const = default;
};

}  // namespace nlpum::plugin

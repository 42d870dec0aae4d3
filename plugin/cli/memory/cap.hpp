// SPDX-License-Identifier: MIT
#pragma once

#include <cstddef>
#include <optional>

namespace nlpum::plugin {

/// Holds the process to `bytes`, or else to half of what the machine or its cgroup allows.
void apply_memory_cap(std::optional<std::size_t> bytes);

}  // namespace nlpum::plugin

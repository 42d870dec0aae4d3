// SPDX-License-Identifier: MIT
// How much of the machine this process may use. `root` is the folder that holds proc and sys.
#pragma once

#include <cstddef>
#include <filesystem>

namespace nlpum::plugin {

/// The bytes that are installed, or fewer if the process's cgroup has a lower limit.
std::size_t usable_memory(const std::filesystem::path& root = "/");

/// The cores of the process's CPU affinity, or fewer if its cgroup has a lower quota.
int usable_cores(const std::filesystem::path& root = "/");

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#include "cli/memory/cap.hpp"

#include <cpl_conv.h>
#include <malloc.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <string>

#include "cli/memory/spill.hpp"

namespace nlpum::plugin {
namespace {

/// The least limit on the process's cgroup and those above it, in either version's layout.
std::size_t least_limit(std::size_t least) {
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const bool is_unified = line.starts_with("0::");
    if (!is_unified && line.find(":memory:") == std::string::npos) continue;
    const std::filesystem::path root = is_unified ? "/sys/fs/cgroup" : "/sys/fs/cgroup/memory";
    for (auto group = std::filesystem::path(line.substr(line.rfind(':') + 1)).relative_path();;
         group = group.parent_path()) {
      std::size_t limit = 0;
      if (std::ifstream(root / group / (is_unified ? "memory.max" : "memory.limit_in_bytes")) >>
          limit) {
        least = std::min(least, limit);
      }
      if (group.empty()) break;
    }
  }
  return least;
}

}  // namespace

void apply_memory_cap(std::optional<std::size_t> bytes) {
#ifdef __GLIBC__
  // Or each tile's buffers would go back to the system, and be faulted in again.
  mallopt(M_MMAP_THRESHOLD, kLargeArray);
  mallopt(M_TRIM_THRESHOLD, kLargeArray);
#endif
  const auto installed = static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
  // Not /tmp, which is often kept in memory.
  const char* folder = CPLGetConfigOption("CPL_TMPDIR", CPLGetConfigOption("TMPDIR", "/var/tmp"));
  cap_memory(bytes ? *bytes : least_limit(installed) / 2, folder);
}

}  // namespace nlpum::plugin

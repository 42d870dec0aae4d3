// SPDX-License-Identifier: MIT
#include "platform/limits.hpp"

#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <fstream>
#include <string>
#include <vector>

namespace nlpum::plugin {
namespace {

/// The folders of the process's cgroup and of those above it, in either version's layout.
std::vector<std::filesystem::path> cgroup_folders(const std::filesystem::path& root,
                                                  const std::string& controller) {
  std::vector<std::filesystem::path> folders;
  std::ifstream groups(root / "proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    // A line is NUMBER:CONTROLLERS:PATH, and the second version names no controllers.
    const std::size_t first = line.find(':') + 1;
    const std::size_t last = line.find(':', first);
    const std::string names = line.substr(first, last - first);
    if (!names.empty() && ("," + names + ",").find("," + controller + ",") == std::string::npos)
      continue;
    const std::filesystem::path top = root / "sys/fs/cgroup" / (names.empty() ? "" : controller);
    for (auto group = std::filesystem::path(line.substr(last + 1)).relative_path();;
         group = group.parent_path()) {
      folders.push_back(top / group);
      if (group.empty()) break;
    }
  }
  return folders;
}

int cores_in_affinity() {
  std::array<cpu_set_t, 16> sets{};  // One has room for only 1,024 cores.
  return sched_getaffinity(0, sizeof sets, sets.data()) == 0
             ? CPU_COUNT_S(sizeof sets, sets.data())
             : static_cast<int>(sysconf(_SC_NPROCESSORS_ONLN));
}

}  // namespace

std::size_t usable_memory(const std::filesystem::path& root) {
  auto least = static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
  for (const std::filesystem::path& folder : cgroup_folders(root, "memory")) {
    for (const char* name : {"memory.max", "memory.limit_in_bytes"}) {
      if (std::size_t limit = 0; std::ifstream(folder / name) >> limit)
        least = std::min(least, limit);
    }
  }
  return least;
}

int usable_cores(const std::filesystem::path& root) {
  double least = cores_in_affinity();
  for (const std::filesystem::path& folder : cgroup_folders(root, "cpu")) {
    // No limit is written as "max" or -1.
    double quota = 0;
    double period = 0;
    std::ifstream(folder / "cpu.max") >> quota >> period;
    std::ifstream(folder / "cpu.cfs_quota_us") >> quota;
    std::ifstream(folder / "cpu.cfs_period_us") >> period;
    if (quota > 0 && period > 0) least = std::min(least, std::ceil(quota / period));
  }
  return std::max(static_cast<int>(least), 1);
}

}  // namespace nlpum::plugin

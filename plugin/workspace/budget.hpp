// SPDX-License-Identifier: MIT
#pragma once

#include <cstddef>

#include "options/request.hpp"

namespace nlpum::plugin {

/// How a job shares out its memory.
struct Budget {
  std::size_t held_points = 0;   ///< So many can be gridded in memory.
  std::size_t batch_points = 0;  ///< Beyond that, so many are worked on at a time.
  std::size_t page_bytes = 0;    ///< For the pages of the stored index.
};

/// -max_memory, or else half of what the machine or its cgroup allows.
std::size_t memory_cap(const Request& request);

Budget own_budget(const Request& request, int threads);

/// For each of the `tasks` that an executor runs at once. Nothing is held.
Budget worker_budget(const Request& request, std::size_t tasks);

}  // namespace nlpum::plugin

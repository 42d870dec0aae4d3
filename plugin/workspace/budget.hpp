// SPDX-License-Identifier: MIT
#pragma once

#include <cstddef>

#include "options/request.hpp"

namespace nlpum::plugin {

/// How a job shares out its memory.
struct Budget {
  std::size_t held_points = 0;   ///< The most that are gridded in memory.
  std::size_t batch_points = 0;  ///< The size of a batch, where there are more.
  std::size_t page_bytes = 0;    ///< For the pages of the stored index.
  std::size_t room = 0;          ///< The bytes that tasks may take together.
};

/// -max_memory, or else half of what the machine or its cgroup allows.
std::size_t memory_cap(const Request& request);

Budget own_budget(const Request& request, int threads);

/// The budget of each of the `tasks` that an executor runs at once. All points go to files.
Budget worker_budget(const Request& request, std::size_t tasks);

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "workspace/executor.hpp"

namespace nlpum::plugin {

/// The messages write(0) to write(count - 1), whose replies go to `take` in order.
struct Messages {
  std::size_t count = 0;
  std::function<std::string(std::size_t)> write;
  std::function<void(std::size_t, std::string_view)> take;
};

/// Has the executor's workers answer the messages. A scheduler spends longer on a message than a
/// worker does on a small task, so small tasks travel together.
void run_in_batches(Executor& executor, std::size_t tasks_at_once, const std::string& folder,
                    const Messages& messages);

}  // namespace nlpum::plugin

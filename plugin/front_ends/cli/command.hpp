// SPDX-License-Identifier: MIT
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "options/table.hpp"
#include "workspace/executor.hpp"

namespace nlpum::plugin {

/// Called once the flags are read. Gives the executor that is to do the work, or null.
using Preparation = std::function<std::unique_ptr<Executor>(const Request&)>;

/// The whole of a program but its main(): it takes over the process's signals and terminal, and
/// returns the exit status. The program's own name is not among the words.
int run_command(const Program& program, const std::vector<std::string>& words,
                const Preparation& prepare);

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#include "front_ends/cli/command.hpp"
#include "platform/spill.hpp"
#include "workspace/workspace.hpp"

int main(int argc, char** argv) {
  namespace plugin = nlpum::plugin;
  return plugin::run_command(
      plugin::grid_program(), {argv + 1, argv + argc}, [](const plugin::Request& request) {
        if (!request.is_adaptive()) {
          plugin::spill_large_arrays(plugin::memory_cap(request), plugin::local_scratch());
        }
        return nullptr;
      });
}

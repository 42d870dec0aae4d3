// SPDX-License-Identifier: MIT
#pragma once

#include <string>

namespace nlpum::plugin {

/// Makes Ctrl-C and its like remove the temporary folder and end the program at once, whatever its
/// threads are doing. Call it once.
void handle_signals(const std::string& program);

}  // namespace nlpum::plugin

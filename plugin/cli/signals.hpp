// SPDX-License-Identifier: MIT
#pragma once

namespace nlpum::plugin {

/// Makes Ctrl-C and its like remove the temporary folder and end the program at once, whatever its
/// threads are doing. Call it once, from main.
void handle_signals();

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#pragma once

#include <string>

#include "options/table.hpp"

namespace nlpum::plugin {

/// What --help prints.
std::string help_text(const Program& program = grid_program());

/// The whole of docs/options.md.
std::string options_page();

/// nlpum_grid(1), in roff.
std::string man_page(const std::string& version);

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <vector>

#include "options/request.hpp"

// Both parsers throw std::invalid_argument with a message that names the option at fault.
namespace nlpum::plugin {

/// Reads gdal_grid's flags and the two file names. The program's own name is not among the words.
Request parse_command_line(const std::vector<std::string>& words);

/// Reads "nlpum[:key=value]...", in place of whatever an earlier one set.
void parse_algorithm(const std::string& text, Request& request);

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "nlpum/geometry.hpp"
#include "read/text_layout.hpp"

namespace nlpum::plugin {

/// What one block of lines held, up to its first bad line.
struct ParsedLines {
  std::vector<Point> points;
  std::size_t good_lines = 0;
  std::size_t without_value = 0;
  std::string error;  ///< What is wrong with the line after the good ones, if anything.
};

/// Parses a block from BlockReader into `parsed`, whose storage is reused.
void parse_lines(std::string_view block, const TextLayout& layout, ParsedLines& parsed);

}  // namespace nlpum::plugin

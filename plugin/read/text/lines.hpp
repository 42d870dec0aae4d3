// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "nlpum/geometry.hpp"
#include "read/common/grouping.hpp"
#include "read/text/layout.hpp"

namespace nlpum::plugin {

/// What one block of lines held.
struct ParsedLines {
  std::vector<Point> points;
  std::vector<double> noise;    ///< Of each point, if the layout has a column for it.
  std::vector<GroupId> groups;  ///< Likewise.
  Grouping grouping;            ///< Only its labels.
  std::size_t lines = 0;
  std::size_t without_value = 0;
  std::size_t commented_points = 0;  ///< Comments that would be points but for their first field.
  std::size_t short_lines = 0;       ///< Points with fewer numbers after them than most.
  std::size_t promised = 0;          ///< The sum of the lines that count points.
  std::size_t bad_lines = 0;
  std::size_t first_bad_line = 0;  ///< From 0.
  std::string error;               ///< What is wrong with that one.
};

/// Parses a block that ends in '\n' into `parsed`, whose storage is reused. Stops at the first bad
/// line, unless the options skip failures.
void parse_lines(std::string_view block, const TextLayout& layout, const ReadOptions& options,
                 ParsedLines& parsed);

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "read/text/fields.hpp"

namespace nlpum::plugin {

/// The separator that makes a table of numbers of the most lines. A space stands for any run of
/// spaces and tabs.
char detect_separator(const std::vector<std::string_view>& lines);

/// The decimal mark of each of `columns`, or 0 where the rows hold nothing but whole numbers. Sets
/// `warning` to a warning if that is a guess, and throws std::invalid_argument if there is no
/// ground for one.
std::vector<char> detect_marks(const std::vector<Fields>& rows,
                               const std::vector<std::size_t>& columns, char separator,
                               std::string& warning);

/// Whether a field such as "1,234" is a number under both marks, but not the same one.
bool is_ambiguous(std::string_view field);

/// The decimal mark that goes with a separator.
inline char usual_mark(char separator) { return separator == ';' ? ',' : '.'; }

std::string ambiguity_message(std::string_view field);

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
// What the names in a header mean.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "options/request.hpp"

namespace nlpum::plugin {

/// The fields of a line that is taken for a header, in UTF-8.
std::vector<std::string> column_names(std::string_view line, char separator);

/// For a header between spaces that has more words than the table's `width`. Returns that many
/// names if it can tell which words belong together, as in "Point ID", and otherwise `words`.
std::vector<std::string> with_spaced_names(std::string_view line,
                                           const std::vector<std::string>& words,
                                           std::size_t width);

/// Those with exactly this name; or else with it in any letter case; or else with a unit or a type
/// beside it.
std::vector<std::size_t> columns_named(const std::vector<std::string>& header,
                                       const std::string& name);

/// The names that -zfield lists between commas, unless a column has that very name. There is at
/// least one, which is empty if -zfield is.
std::vector<std::string> value_fields(const std::vector<std::string>& header,
                                      const std::string& z_field);

/// Those whose names are most like the usual ones of x, y or z, which count from 0.
std::vector<std::size_t> columns_of_axis(const std::vector<std::string>& header, std::size_t axis);

bool names_x_and_y(const std::vector<std::string>& header);

/// How many of x, y, z and the names in the options a line holds, if it is taken for a header. In
/// a line that may be prose, a name counts only if it starts with the word for its axis.
int count_known_names(const std::vector<std::string>& header, const ReadOptions& options,
                      bool may_be_prose = true);

}  // namespace nlpum::plugin

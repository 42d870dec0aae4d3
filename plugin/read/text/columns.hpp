// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "options/request.hpp"

namespace nlpum::plugin {

/// The fields of a line that is taken for a header, in UTF-8.
std::vector<std::string> column_names(std::string_view line, char separator);

/// The same for the first line of `text`, whose separator is not known yet.
std::vector<std::string> column_names(std::string_view text);

bool names_x_and_y(const std::vector<std::string>& header);

/// How many of x, y, z and the names in the options a line holds, if it is taken for a header.
int count_known_names(const std::vector<std::string>& header, const ReadOptions& options);

/// The places of x, y and z, by -columns, -zfield and the usual names. A file with no header has
/// empty names. Throws std::invalid_argument where it would have to guess.
std::vector<std::size_t> choose_columns(const std::vector<std::string>& header,
                                        const ReadOptions& options);

/// The place of the column that -noise_field names or numbers, which must be none of `taken`.
std::size_t choose_noise_column(const std::vector<std::string>& header, const ReadOptions& options,
                                const std::vector<std::size_t>& taken);

/// What the chosen column at `index` holds, for messages.
inline std::string column_role(std::size_t index) {
  return index < 3 ? std::string(1, "xyz"[index]) : "the noise";
}

/// Says which columns were chosen, for the report.
std::string describe_columns(const std::vector<std::string>& header,
                             const std::vector<std::size_t>& columns);

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
// Which columns are read.
#pragma once

#include <string>
#include <vector>

#include "options/request.hpp"
#include "read/text/column_names.hpp"

namespace nlpum::plugin {

/// The places of x, y and z, by -columns, -zfield and the usual names. A file with no header has
/// empty names. `blank` lists the columns that seem to hold nothing. Throws std::invalid_argument
/// where it would have to guess.
std::vector<std::size_t> choose_columns(const std::vector<std::string>& header,
                                        const ReadOptions& options,
                                        const std::vector<std::size_t>& blank = {});

/// The place of the column that `flag` names or numbers. A name comes first, so that a column
/// called "2020" can be had. Throws std::invalid_argument if there is not just one.
std::size_t given_column(const std::vector<std::string>& header, const std::string& word,
                         const std::string& flag);

/// The place of the column that -noise_field names or numbers, which must be none of `taken`.
std::size_t choose_noise_column(const std::vector<std::string>& header, const ReadOptions& options,
                                const std::vector<std::size_t>& taken);

/// The options with -zfield cut down to the first column that it lists.
ReadOptions with_first_value(const std::vector<std::string>& header, ReadOptions options);

/// The places of the other columns that it lists.
std::vector<std::size_t> more_value_columns(const std::vector<std::string>& header,
                                            const ReadOptions& options);

/// What the chosen column at `index` holds, for messages.
inline std::string column_role(std::size_t index) {
  return index < 3 ? std::string(1, "xyz"[index]) : "the noise";
}

/// Whether the columns for x and y are named for longitude and latitude.
bool names_degrees(const std::vector<std::string>& header, const std::vector<std::size_t>& columns);

/// Says which columns were chosen, for the report.
std::string describe_columns(const std::vector<std::string>& header,
                             const std::vector<std::size_t>& columns);

}  // namespace nlpum::plugin

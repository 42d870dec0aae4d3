// SPDX-License-Identifier: MIT
#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

namespace nlpum::plugin {

/// How the lines of a text file are divided, and where x, y and z stand.
struct TextLayout {
  char separator = ' ';  ///< A space stands for any run of spaces and tabs.
  std::size_t column_count = 3;
  std::array<std::size_t, 3> columns{0, 1, 2};  ///< Of x, y and z.
  bool has_header = false;
};

/// Cuts a line into trimmed fields. Double quotes protect separators, and are taken off.
void split_fields(std::string_view line, char separator, std::vector<std::string_view>& fields);

/// The fields of a line that is taken for a header.
std::vector<std::string> column_names(std::string_view line);

bool names_x_and_y(const std::vector<std::string>& header);

/// The places of x, y and z. Throws std::invalid_argument where it would have to guess.
std::array<std::size_t, 3> find_columns(const std::vector<std::string>& header,
                                        const std::string& z_field);

/// Works out the layout from the first line that is not blank. Throws std::invalid_argument where
/// it would have to guess.
TextLayout detect_layout(std::string_view line, const std::string& z_field);

}  // namespace nlpum::plugin

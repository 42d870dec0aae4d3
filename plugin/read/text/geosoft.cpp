// SPDX-License-Identifier: MIT
// Geosoft XYZ: remarks after "/", which may name the columns, and a line before each survey line.

#include <algorithm>
#include <array>

#include "read/text/column_names.hpp"
#include "read/text/dialect.hpp"
#include "read/text/fields.hpp"
#include "read/text/numbers.hpp"
#include "read/text/preamble.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

bool is_geosoft_remark(std::string_view line) { return unpadded(line).starts_with('/'); }

/// Such as "Line 1010", "Tie,20" or, from a spreadsheet, "Line 30,,".
bool starts_survey_line(std::string_view line) {
  constexpr std::array<std::string_view, 7> kKinds{"line", "tie",    "trend",  "base",
                                                   "test", "random", "special"};
  Fields fields;
  line = line.substr(0, line.find_last_not_of(", \t") + 1);
  split_fields(line, line.find(',') == std::string_view::npos ? ' ' : ',', fields);
  return fields.size() == 2 && std::ranges::count(kKinds, lower_case(fields[0])) > 0 &&
         fields[1].find_first_of(",;") == std::string_view::npos;
}

bool is_geosoft_marker(std::string_view line) {
  return is_geosoft_remark(line) || starts_survey_line(line);
}

}  // namespace

std::optional<Preamble> geosoft_preamble(std::string_view text) {
  std::vector<std::string_view> remarks;
  bool is_geosoft = false;
  std::string_view line;
  for (; !text.empty() && (unpadded(line).empty() || is_geosoft_marker(line));
       line = take_line(text)) {
    if (is_geosoft_remark(line)) remarks.push_back(unpadded(line));
    is_geosoft = is_geosoft || (is_geosoft_marker(line) && !is_comment(line));
  }
  // Some files have a plain row of names above the first survey line.
  if (!is_geosoft && !starts_survey_line(take_line(text))) return std::nullopt;
  Preamble preamble{.is_marker = is_geosoft_marker};
  Fields fields;
  split_fields(line, detect_separator({line}), fields);
  if (std::ranges::none_of(fields, starts_as_number)) return preamble;
  // The names are in the remark that has one word for each column, and is no row of rules.
  for (std::string_view remark : remarks) {
    remark.remove_prefix(std::min(remark.find_first_not_of('/'), remark.size()));
    if (remark.find_first_not_of("=-_,; \t") == std::string_view::npos) continue;
    for (const char separator : {' ', '\t', ';', ','}) {
      const std::vector<std::string> names = column_names(remark, separator);
      if (names.size() != fields.size()) continue;
      if (names_x_and_y(names) || !names_x_and_y(preamble.names)) preamble.names = names;
    }
  }
  return preamble;
}

}  // namespace nlpum::plugin

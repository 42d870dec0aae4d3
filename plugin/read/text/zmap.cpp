// SPDX-License-Identifier: MIT
// ZMap's point files: remarks after "!", and a line for each column between two that start with
// "@".

#include <algorithm>

#include "read/text/encoding.hpp"
#include "read/text/fields.hpp"
#include "read/text/preamble.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {

std::optional<Preamble> zmap_preamble(std::string_view text) {
  constexpr double kUsualNull = 1e30;
  constexpr std::size_t kNullField = 7;
  const auto is_remark = [](std::string_view line) { return unpadded(line).starts_with('!'); };
  Preamble preamble{.null_value = kUsualNull, .is_marker = is_remark};
  const auto next_line = [&] {
    std::string_view line;
    for (; !text.empty() && (line.empty() || is_remark(line)); ++preamble.lines)
      line = unpadded(take_line(text));
    return line;
  };
  Fields fields;
  split_fields(next_line(), ',', fields);
  if (fields.size() < 2 || !fields[0].starts_with('@') || lower_case(fields[1]) == "grid")
    return std::nullopt;
  for (std::string_view line; !(line = next_line()).starts_with('@');) {
    if (text.empty() || preamble.names.size() == kMostNamedColumns) return std::nullopt;
    split_fields(line, ',', fields);
    preamble.names.push_back(as_utf8(fields[0]));
    if (fields.size() > kNullField && to_number(fields[kNullField]).value_or(0) != 0)
      preamble.null_value = to_number(fields[kNullField]);
  }
  return preamble;
}

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
// GSLIB, or Geo-EAS: a title, the number of columns, and a line for the name of each.

#include <algorithm>

#include "read/text/encoding.hpp"
#include "read/text/fields.hpp"
#include "read/text/numbers.hpp"
#include "read/text/preamble.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {

std::optional<Preamble> gslib_preamble(std::string_view text) {
  take_line(text);
  Fields fields;
  split_fields(take_line(text), ' ', fields);
  // Some programs put a grid's size after the number.
  const std::size_t count = fields.empty() ? 0 : count_on(fields[0]).value_or(0);
  if (count < 3 || count > kMostNamedColumns) return std::nullopt;
  Preamble preamble{.lines = 2 + count};
  while (preamble.names.size() < count) {
    const std::string_view line = unpadded(take_line(text));
    split_fields(line, ' ', fields);
    if (line.empty() || is_number(fields[0]) || std::ranges::count(line, ',') > 1)
      return std::nullopt;
    preamble.names.push_back(as_utf8(line.substr(0, line.find("  "))));
  }
  split_fields(take_line(text), ' ', fields);
  if (fields.size() != count && !text.empty()) return std::nullopt;
  return preamble;
}

}  // namespace nlpum::plugin

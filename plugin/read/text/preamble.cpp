// SPDX-License-Identifier: MIT
#include "read/text/preamble.hpp"

#include <algorithm>
#include <charconv>

#include "read/text/fields.hpp"
#include "read/text/numbers.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {

std::optional<std::size_t> count_on(std::string_view line) {
  line = unpadded(line);
  // A spreadsheet pads the line to the table's width.
  line = line.substr(0, line.find_last_not_of(",; \t") + 1);
  std::size_t count = 0;
  const auto [end, error] = std::from_chars(line.data(), line.data() + line.size(), count);
  return error == std::errc() && end == line.data() + line.size() ? std::optional(count)
                                                                  : std::nullopt;
}

Preamble read_preamble(std::string_view text, const std::string& path) {
  for (const auto read :
       {petrel_preamble, zmap_preamble, pcd_preamble, gslib_preamble, geosoft_preamble}) {
    if (std::optional<Preamble> preamble = read(text)) return *preamble;
  }
  std::string_view line;
  while (!text.empty() && (unpadded(line).empty() || is_comment(line))) line = take_line(text);
  Preamble preamble{.has_count_lines = count_on(line).has_value()};
  if (preamble.has_count_lines)
    preamble.is_marker = [](std::string_view one) { return count_on(one).has_value(); };
  const std::string name = lower_case(path);
  const bool is_pts = name.ends_with(".pts") || name.find(".pts.") != std::string::npos;
  if (is_pts && preamble.has_count_lines && starts_as_number(unpadded(take_line(text))))
    preamble.names = {"x", "y", "z"};
  return preamble;
}

}  // namespace nlpum::plugin

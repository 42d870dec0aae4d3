// SPDX-License-Identifier: MIT
// Petrel's points with attributes: a name on each line between BEGIN HEADER and END HEADER.

#include <algorithm>

#include "read/text/encoding.hpp"
#include "read/text/fields.hpp"
#include "read/text/preamble.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {

std::optional<Preamble> petrel_preamble(std::string_view text) {
  Preamble preamble;
  const auto next_line = [&] {
    ++preamble.lines;
    return unpadded(take_line(text));
  };
  std::string_view line;
  while (!text.empty() && (line.empty() || line.starts_with('#') || line.starts_with("VERSION")))
    line = next_line();
  if (line != "BEGIN HEADER") return std::nullopt;
  while ((line = next_line()) != "END HEADER") {
    if (text.empty() || preamble.names.size() == kMostNamedColumns) return std::nullopt;
    // An attribute's type comes first, as in "FLOAT,Porosity".
    if (!line.empty()) preamble.names.push_back(as_utf8(trimmed(line.substr(line.find(',') + 1))));
  }
  return preamble;
}

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
// The text form of the Point Cloud Library's PCD.

#include <algorithm>

#include "read/text/fields.hpp"
#include "read/text/preamble.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {

std::optional<Preamble> pcd_preamble(std::string_view text) {
  constexpr std::size_t kMostLines = 30;
  Preamble preamble;
  Fields fields;
  while (preamble.lines++ < kMostLines) {
    split_fields(take_line(text), ' ', fields);
    if (fields.size() < 2 || fields.size() > kMostNamedColumns) continue;
    if (fields[0] == "FIELDS") preamble.names.assign(fields.begin() + 1, fields.end());
    if (fields[0] == "COUNT" && fields.size() == preamble.names.size() + 1) {
      // A field of several values shifts those after it.
      const auto several = std::find_if(fields.begin() + 1, fields.end(),
                                        [](std::string_view count) { return count != "1"; });
      preamble.names.resize(several - fields.begin() - 1);
    }
    if (fields[0] == "DATA" && fields[1] == "ascii" && !preamble.names.empty()) return preamble;
  }
  return std::nullopt;
}

}  // namespace nlpum::plugin

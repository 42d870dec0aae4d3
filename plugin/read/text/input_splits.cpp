// SPDX-License-Identifier: MIT
#include "read/text/input_splits.hpp"

#include <algorithm>

#include "read/text/block_reader.hpp"
#include "read/text/fields.hpp"

namespace nlpum::plugin {
namespace {

/// The length of the text up to a line's start that lies in no quoted field, or 0 if it shows none.
std::size_t safe_cut(std::string_view text) {
  std::string_view rest = text;
  take_line(rest);  // Only its end is here.
  for (std::size_t whole = 0; whole < kMostLinesInField && !rest.empty();) {
    whole = std::ranges::count(take_line(rest), '"') % 2 == 0 ? whole + 1 : 0;
  }
  return rest.empty() ? 0 : text.size() - rest.size();
}

}  // namespace

std::vector<InputSplit> split_text(const std::string& path, std::uint64_t bytes) {
  BlockReader blocks(path);
  std::vector<char> buffer;
  std::vector<InputSplit> splits(1);
  blocks.next(buffer);
  if (!blocks.can_seek()) return splits;
  for (std::uint64_t at = bytes; at < blocks.file_bytes(); at += bytes) {
    blocks.seek({.first = at});
    if (const std::size_t length = safe_cut(blocks.next(buffer))) {
      at += length;
      splits.back().end = at;
      splits.push_back({.first = at});
    }
  }
  return splits;
}

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#include "read/text/fields.hpp"

#include <algorithm>
#include <array>

#include "read/text/numbers.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

constexpr std::size_t kNone = std::string_view::npos;

bool is_blank(char letter) { return letter == ' ' || letter == '\t'; }

/// Inside quotes, a doubled quote stands for one.
std::size_t closing_quote(std::string_view line, std::size_t opening) {
  std::size_t at = line.find('"', opening + 1);
  while (at != kNone && line.substr(at).starts_with("\"\"")) at = line.find('"', at + 2);
  return at;
}

}  // namespace

std::string_view take_line(std::string_view& text) {
  const auto* const end = std::ranges::find_if(text, [](char c) { return c == '\n' || c == '\r'; });
  const std::string_view line(text.begin(), end);
  text.remove_prefix(line.size());
  text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<std::size_t>(text.size(), 1));
  return line;
}

std::string_view unpadded(std::string_view text) {
  // 0x1A ends a file from DOS.
  constexpr std::array<std::string_view, 5> kPadding{" ", "\t", "\xC2\xA0", "\xEF\xBB\xBF", "\x1A"};
  const auto is_plain = [](char letter) { return letter > ' ' && letter <= '~'; };
  for (std::size_t size = kNone; size != text.size() && !text.empty();) {
    if (is_plain(text.front()) && is_plain(text.back())) break;
    size = text.size();
    for (const std::string_view padding : kPadding) {
      if (text.starts_with(padding)) text.remove_prefix(padding.size());
      if (text.ends_with(padding)) text.remove_suffix(padding.size());
    }
  }
  return text;
}

bool is_comment(std::string_view line) {
  line = unpadded(line);
  if (line.starts_with('#')) {
    const std::string_view word = line.substr(0, line.find_first_of(",;|\t "));
    return !is_missing(word) && !is_spreadsheet_error(word);
  }
  return line.starts_with('>') || line.starts_with('%') || line.starts_with("//") ||
         line.starts_with("```");
}

bool split_fields(std::string_view line, char separator, Fields& fields) {
  fields.clear();
  const auto divides = [&](char c) { return separator == ' ' ? is_blank(c) : c == separator; };
  line = without_byte_order_mark(line);
  bool is_closed = true;
  for (std::size_t at = 0; at <= line.size() && fields.size() <= kMostColumns; ++at) {
    while (at < line.size() && is_blank(line[at]) && line[at] != separator) ++at;
    const std::size_t start = at;
    std::size_t closing = kNone;
    if (at < line.size() && line[at] == '"') {
      closing = closing_quote(line, at);
      if (closing == kNone) is_closed = false;
      if (closing != kNone) at = closing;
    }
    while (at < line.size() && !divides(line[at])) ++at;
    std::string_view field = unpadded(line.substr(start, at - start));
    if (separator == ' ' && field.empty()) continue;
    if (separator == ' ' && field == "#" && fields.size() >= 3) break;
    if (closing != kNone && field.size() == closing - start + 1) {
      field = unpadded(field.substr(1, field.size() - 2));
    } else if (at == line.size() && starts_as_number(field)) {
      field = unpadded(field.substr(0, field.find(" #")));
    }
    fields.push_back(field);
  }
  return is_closed;
}

std::size_t filled_width(const Fields& fields) {
  std::size_t width = fields.size();
  while (width > 0 && fields[width - 1].empty()) --width;
  return width;
}

}  // namespace nlpum::plugin

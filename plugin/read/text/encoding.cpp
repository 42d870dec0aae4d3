// SPDX-License-Identifier: MIT
#include "read/text/encoding.hpp"

#include <cpl_string.h>

#include <algorithm>
#include <utility>

namespace nlpum::plugin {
namespace {

using namespace std::string_view_literals;

void append_utf8(char32_t code, std::string& text) {
  if (code < 0x80) {
    text += static_cast<char>(code);
    return;
  }
  if (code > 0x10FFFF) code = 0xFFFD;
  const int more = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>((0xFF80U >> more) | (code >> (6 * more)));
  for (int i = more - 1; i >= 0; --i) text += static_cast<char>(0x80 | ((code >> (6 * i)) & 0x3F));
}

/// Whether the first characters are ASCII, with a zero at every other byte from `zero_at` on.
bool is_unmarked_utf16(std::string_view start, std::size_t zero_at) {
  constexpr std::size_t kEnough = 8;
  if (start.size() < kEnough) return false;
  for (std::size_t i = 0; i < kEnough; ++i) {
    if ((start[i] == '\0') != (i % 2 == zero_at)) return false;
  }
  return true;
}

}  // namespace

WideDecoder::WideDecoder(std::string_view start) {
  if (start.starts_with("\xFF\xFE\0\0"sv) || start.starts_with("\0\0\xFE\xFF"sv)) {
    width_ = 4;
    big_endian_ = start[0] == '\0';
  } else if (start.starts_with("\xFF\xFE") || is_unmarked_utf16(start, 1)) {
    width_ = 2;
  } else if (start.starts_with("\xFE\xFF") || is_unmarked_utf16(start, 0)) {
    width_ = 2;
    big_endian_ = true;
  }
}

void WideDecoder::append(std::string_view bytes, std::string& utf8) {
  for (const char letter : bytes) {
    const char32_t byte = static_cast<unsigned char>(letter);
    unit_ |= byte << (8 * (big_endian_ ? width_ - 1 - bytes_ : bytes_));
    if (++bytes_ < width_) continue;
    bytes_ = 0;
    const char32_t unit = std::exchange(unit_, 0);
    const char32_t high = std::exchange(high_surrogate_, 0);
    const bool is_low = unit >= 0xDC00 && unit < 0xE000;
    if (high != 0 && is_low) {
      append_utf8(0x10000 + ((high - 0xD800) << 10) + (unit - 0xDC00), utf8);
      continue;
    }
    if (high != 0) append_utf8(0xFFFD, utf8);
    if (unit >= 0xD800 && unit < 0xDC00) {
      high_surrogate_ = unit;
    } else {
      append_utf8(is_low ? 0xFFFD : unit, utf8);
    }
  }
}

std::string as_utf8(std::string_view text) {
  const bool is_ascii = std::ranges::none_of(text, [](unsigned char byte) { return byte > 127; });
  std::string copy(text);
  if (is_ascii || CPLIsUTF8(copy.c_str(), static_cast<int>(copy.size())) != 0) return copy;
  // The bytes from 0x80 to 0x9F are where Windows-1252 departs from Unicode.
  constexpr std::u16string_view kDeparting = u"€?‚ƒ„…†‡ˆ‰Š‹Œ?Ž??‘’“”•–—˜™š›œ?žŸ";
  std::string utf8;
  for (const unsigned char byte : text) {
    append_utf8(byte >= 0x80 && byte < 0xA0 ? kDeparting[byte - 0x80] : byte, utf8);
  }
  return utf8;
}

}  // namespace nlpum::plugin

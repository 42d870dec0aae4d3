// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <string_view>

namespace nlpum::plugin {

/// Turns UTF-16 and UTF-32 into UTF-8, a piece at a time.
class WideDecoder {
 public:
  /// Tells the encoding from a file's first bytes: by its byte-order mark, or else by the zeros
  /// that ASCII characters leave.
  explicit WideDecoder(std::string_view start = {});

  /// False for UTF-8 and the one-byte code pages, whose digits and separators are ASCII already.
  [[nodiscard]] bool is_needed() const { return width_ > 1; }

  [[nodiscard]] bool is_inside_character() const { return bytes_ > 0; }

  void append(std::string_view bytes, std::string& utf8);

 private:
  int width_ = 1;
  bool big_endian_ = false;
  int bytes_ = 0;
  char32_t unit_ = 0;
  char32_t high_surrogate_ = 0;
};

/// The text itself if it is UTF-8, and otherwise what it says in Windows-1252.
std::string as_utf8(std::string_view text);

}  // namespace nlpum::plugin

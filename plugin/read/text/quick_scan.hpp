// SPDX-License-Identifier: MIT
#pragma once

#include <cmath>
#include <vector>

#include "read/text/dialect.hpp"
#include "read/text/layout.hpp"
#include "support/number.hpp"

namespace nlpum::plugin {

/// Reads a plain line in one pass: one with no quotes, and a finite number in each column that is
/// used. It must never accept a line that the careful parser would read differently.
class QuickScan {
 public:
  explicit QuickScan(const TextLayout& layout)
      : separator_(layout.separator),
        tab_(separator_ == '\t' ? ' ' : '\t'),
        is_usable_(!layout.has_cut_angles && !layout.preamble.null_value && !layout.by &&
                   layout.more_values == 0),
        cells_(layout.width) {
    for (std::size_t i = 0; i < layout.columns.size(); ++i) {
      const char mark = layout.marks[i] != 0 ? layout.marks[i] : usual_mark(separator_);
      cells_[layout.columns[i]].mark = mark;
      if (mark == separator_) is_usable_ = false;
    }
  }

  /// Returns the start of the next line, or null if this one is not plain. The '\n' that ends the
  /// block stops every loop here. Left to itself, GCC would not inline the number parser.
  [[gnu::flatten]] const char* scan(const char* at, const char* end) {
    if (!is_usable_) return nullptr;
    const char separator = separator_;
    const char tab = tab_;
    const auto skip_padding = [&] {
      while (*at == ' ' || *at == tab) ++at;
    };
    for (Cell& cell : cells_) {
      const char* previous_end = at;
      skip_padding();
      if (&cell != cells_.data()) {
        if (separator == ' ' ? at == previous_end : *at++ != separator) return nullptr;
        skip_padding();
      }
      if (cell.mark == '.') [[likely]] {
        at = scan_number(at, end, cell.number);
      } else {
        at = cell.mark == 0 ? skip_text(at) : scan_with_comma(at, end, cell.number);
      }
      if (at == nullptr || !std::isfinite(cell.number)) return nullptr;
    }
    skip_padding();
    if (*at == '\r') return at + (at[1] == '\n' ? 2 : 1);
    return *at == '\n' ? at + 1 : nullptr;
  }

  /// Of the line that was last accepted.
  [[nodiscard]] double number(std::size_t column) const { return cells_[column].number; }

 private:
  struct Cell {
    double number = 0;
    char mark = 0;  ///< 0 for a column that is not used.
  };

  [[gnu::noinline]] static const char* scan_with_comma(const char* at, const char* end,
                                                       double& number) {
    const fast_float::parse_options options(fast_float::chars_format::general, ',');
    const auto result = fast_float::from_chars_advanced(at, end, number, options);
    return result.ec == std::errc() ? result.ptr : nullptr;
  }

  const char* skip_text(const char* at) const {
    // These may open a comment or a quote, or be padding of another kind.
    const auto first = static_cast<unsigned char>(*at);
    if (first == '"' || first == '#' || first == '>' || first == '%' || first == '/' ||
        first == '`' || first == 0xEF || first == 0xC2 || first == 0x1A) {
      return nullptr;
    }
    const char* const start = at;
    const char also = separator_ == ' ' ? '\t' : separator_;
    while (*at != separator_ && *at != also && *at != '\n' && *at != '\r') ++at;
    return separator_ == ' ' && at == start ? nullptr : at;
  }

  char separator_;
  char tab_;  ///< Pads fields, unless it separates them.
  bool is_usable_;
  std::vector<Cell> cells_;
};

}  // namespace nlpum::plugin

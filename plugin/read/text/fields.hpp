// SPDX-License-Identifier: MIT
#pragma once

#include <string_view>
#include <vector>

namespace nlpum::plugin {

using Fields = std::vector<std::string_view>;

/// As many as a spreadsheet has.
constexpr std::size_t kMostColumns = 16384;

/// A quote that stays open for longer is taken for a stray one.
constexpr std::size_t kMostLinesInField = 100;

/// Takes the first line off `text`, with its LF, CRLF or CR, and returns it bare.
std::string_view take_line(std::string_view& text);

/// Without blanks, no-break spaces and byte-order marks at either end.
std::string_view unpadded(std::string_view text);

/// Whether the line is a comment, a GMT segment header, or the fence of a Markdown block.
bool is_comment(std::string_view line);

/// Cuts a line into unpadded fields, but no more than kMostColumns + 1, and drops a comment at its
/// end. A space stands for any run of spaces and tabs. Double quotes protect separators, and are
/// taken off. Returns false if one is left open; it is then an ordinary character.
bool split_fields(std::string_view line, char separator, Fields& fields);

/// The number of fields, up to the last that is not empty.
std::size_t filled_width(const Fields& fields);

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace nlpum::plugin {

/// Lowers ASCII letters only, so that no locale can change what a name means.
std::string lower_case(std::string_view text);

std::string_view trimmed(std::string_view text);

std::string_view without_byte_order_mark(std::string_view text);

/// The pieces between separators, empty ones included.
std::vector<std::string> split(std::string_view text, char separator);

std::string join(const std::vector<std::string>& words, std::string_view separator = ", ");

/// The user's text as a message shows it: in quotes, cut short, and without control characters.
std::string in_quotes(std::string_view text);

/// The number that the whole text spells, NaN and infinity included.
std::optional<double> to_number(std::string_view text);

/// The shortest text that reads back as the same number.
std::string to_text(double number);

/// The candidate that the fewest edits turn `word` into.
std::string nearest(std::string_view word, const std::vector<std::string>& candidates);

/// The extension in lower case, without its dot.
std::string extension_of(const std::string& path);

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
#include <string_view>

namespace nlpum::plugin {

/// The number that a field spells if `mark`, a point or a comma, is its decimal mark. The other of
/// the two, a space or an apostrophe may part the whole digits in threes.
std::optional<double> read_number(std::string_view field, char mark);

/// With either decimal mark.
bool is_number(std::string_view field);

/// True of a damaged number too, such as "12m".
bool starts_as_number(std::string_view field);

/// Also true of an angle that starts with its hemisphere.
bool starts_as_value(std::string_view field);

/// Whether the field is empty, or one of the words for "no value".
bool is_missing(std::string_view field);

/// The number in a field of any format that has decimal points, or NaN if it is missing. Throws
/// std::invalid_argument if it is neither.
double number_or_missing(std::string_view field);

/// Such as "#DIV/0!", which is neither a comment nor a missing value.
bool is_spreadsheet_error(std::string_view field);

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#include "read/text/numbers.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>
#include <string>

#include "read/text/angles.hpp"
#include "read/text/encoding.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

constexpr std::string_view kMinusSign = "\xE2\x88\x92";

bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

/// Moves the digits at the start of `text` to `plain`, and returns how many there were.
std::size_t move_digits(std::string_view& text, std::string& plain) {
  const std::size_t count = std::ranges::find_if_not(text, is_digit) - text.begin();
  plain += text.substr(0, count);
  text.remove_prefix(count);
  return count;
}

/// The thousands separator that `text` starts with, if any.
std::string_view group_separator(std::string_view text, char mark) {
  // After the ASCII ones: no-break space in Windows-1252 and UTF-8, narrow and thin space, and ’.
  constexpr std::array<std::string_view, 10> kSeparators{
      ",",   ".", " ", "'", "\xA0", "\xC2\xA0", "\xE2\x80\xAF", "\xE2\x80\x89", "\xE2\x80\x99",
      "\x92"};
  if (text.empty() || text[0] == mark) return {};
  for (const std::string_view separator : kSeparators) {
    if (text.starts_with(separator)) return separator;
  }
  return {};
}

}  // namespace

std::optional<double> read_number(std::string_view field, char mark) {
  if (mark == '.') {
    if (const std::optional<double> number = to_number(field)) return number;
  }
  std::string plain;
  if (field.starts_with(kMinusSign)) {
    plain = "-";
    field.remove_prefix(kMinusSign.size());
  } else if (field.starts_with('-') || field.starts_with('+')) {
    plain += field.front();
    field.remove_prefix(1);
  }
  const bool leads_with_zero = field.starts_with('0');
  const std::size_t leading = move_digits(field, plain);
  if (const std::string_view separator = group_separator(field, mark); !separator.empty()) {
    if (leading == 0 || leading > 3 || leads_with_zero) return std::nullopt;
    while (field.starts_with(separator)) {
      field.remove_prefix(separator.size());
      if (move_digits(field, plain) != 3) return std::nullopt;
    }
  }
  if (field.starts_with(mark)) {
    plain += '.';
    field.remove_prefix(1);
    move_digits(field, plain);
  }
  if (field.starts_with('.')) return std::nullopt;
  // Fortran writes the exponent of a double with a D.
  if (field.starts_with('D') || field.starts_with('d')) {
    plain += 'e';
    field.remove_prefix(1);
  }
  return to_number(plain.append(field));
}

bool is_number(std::string_view field) {
  return starts_as_number(field) && (read_number(field, '.') || read_number(field, ','));
}

bool starts_as_number(std::string_view field) {
  if (field.starts_with(kMinusSign)) field.remove_prefix(kMinusSign.size());
  const std::size_t first = field.find_first_not_of("+-.,");
  return first != std::string_view::npos && is_digit(field[first]);
}

bool starts_as_value(std::string_view field) {
  if (starts_as_number(field)) return true;
  const std::optional<Angle> angle = read_angle(field);
  return angle && (angle->is_marked || field.find('.') != std::string_view::npos);
}

bool is_missing(std::string_view field) {
  constexpr std::array<std::string_view, 14> kWords{"",     "*",    "na",  "n/a",   "#n/a",
                                                    "#nv",  "<na>", "nan", "-nan",  "+nan",
                                                    "null", "none", "\\n", "nodata"};
  return field.size() <= 6 && std::ranges::count(kWords, lower_case(field)) > 0;
}

double number_or_missing(std::string_view field) {
  if (const std::optional<double> number = to_number(field)) return *number;
  if (is_missing(field)) return NAN;
  throw std::invalid_argument("the value " + in_quotes(as_utf8(field)) + " is not a number");
}

bool is_spreadsheet_error(std::string_view field) {
  constexpr std::array<std::string_view, 7> kErrors{"#DIV/0!", "#VALUE!", "#REF!", "#NAME?",
                                                    "#NUM!",   "#NULL!",  "#WERT!"};
  return std::ranges::count(kErrors, field) > 0;
}

}  // namespace nlpum::plugin

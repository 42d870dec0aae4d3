// SPDX-License-Identifier: MIT
#include "options/values.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "support/text.hpp"

namespace nlpum::plugin {

void reject(const std::string& text, const std::string& expected) {
  throw std::invalid_argument("expected " + expected + ", not " + in_quotes(text));
}

double any_number(const std::string& text) {
  const std::optional<double> number = to_number(trimmed(text));
  if (!number) reject(text, "a number");
  return *number;
}

double finite_number(const std::string& text) {
  const double number = any_number(text);
  if (!std::isfinite(number)) reject(text, "a finite number");
  return number;
}

double positive_number(const std::string& text) {
  const double number = finite_number(text);
  if (number <= 0) reject(text, "a number above 0");
  return number;
}

double non_negative_number(const std::string& text) {
  const double number = finite_number(text);
  if (number < 0) reject(text, "a number of at least 0");
  return number;
}

int whole_number(const std::string& text, int least, int most) {
  const double number = to_number(trimmed(text)).value_or(NAN);
  if (number != std::floor(number) || number < least || number > most) {
    reject(text, "a whole number from " + std::to_string(least) + " to " + std::to_string(most));
  }
  return static_cast<int>(number);
}

std::size_t choice(const std::string& text, const std::vector<std::string>& names) {
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (lower_case(names[i]) == lower_case(text)) return i;
  }
  throw std::invalid_argument(in_quotes(text) + " is not one of " + join(names) +
                              "; did you mean " + nearest(text, names) + "?");
}

GDALDataType cell_type(const std::string& text) {
  if (lower_case(text) == "uint8") return GDT_Byte;  // Its other name since GDAL 3.13.
  std::vector<std::string> names;
  for (int type = GDT_Byte; type < GDT_TypeCount; ++type) {
    names.emplace_back(GDALGetDataTypeName(static_cast<GDALDataType>(type)));
  }
  return GDALGetDataTypeByName(names[choice(text, names)].c_str());
}

std::vector<std::string> three_columns(const std::string& text) {
  std::vector<std::string> columns = split(text, ',');
  for (std::string& column : columns) column = std::string(trimmed(column));
  if (columns.size() != 3 || std::ranges::count(columns, "") > 0) {
    reject(text, "three names or numbers joined by commas, such as 3,2,4");
  }
  return columns;
}

}  // namespace nlpum::plugin

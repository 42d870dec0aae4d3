// SPDX-License-Identifier: MIT
#include "read/text/column_names.hpp"

#include <algorithm>
#include <array>

#include "read/text/encoding.hpp"
#include "read/text/fields.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

using Names = std::vector<std::string>;
using Places = std::vector<std::size_t>;

/// Lowers the capitals of Latin-1 too, whose second byte in UTF-8 is 0x80 to 0x9E.
std::string folded(std::string_view name) {
  std::string lower = lower_case(name);
  for (std::size_t i = 1; i < lower.size(); ++i) {
    const auto byte = static_cast<unsigned char>(lower[i]);
    if (lower[i - 1] == '\xC3' && byte < 0x9F) lower[i] = static_cast<char>(byte | 0x20);
  }
  return lower;
}

bool is_among(std::string_view word, std::string_view words) {
  return !word.empty() && words.find(' ' + std::string(word) + ' ') != std::string_view::npos;
}

/// How surely a name stands for an axis: 3 if it is a usual one, with or without a unit; 2 for "e",
/// "n" and "h", which mean other things too; 1 if it only starts so; otherwise 0.
int likeness(const std::string& name, std::size_t axis) {
  constexpr std::array<std::string_view, 3> kNames{
      " x e east easting eastings lon long lng longitude xcoord rechtswert ost ostwert longitud ",
      " y n north northing northings lat latitude ycoord hochwert nord nordwert latitud ",
      " z h elev elevation height alt altitude depth value zcoord höhe hoehe tiefe cota "};
  constexpr std::string_view kFillers =
      " m ft km mm cm metres meters feet deg degrees dd ° coord coordinate point utm decimal ";
  std::string lower = folded(name);
  lower.resize(std::min(lower.size(), lower.find_first_of("([")));
  std::ranges::replace_if(
      lower, [](char c) { return c == '_' || c == '-' || c == '.' || c == '/'; }, ' ');
  Names words = split(lower, ' ');
  std::erase_if(words, [&](const auto& word) { return word.empty() || is_among(word, kFillers); });
  if (words.empty() || !is_among(words[0], kNames[axis])) return 0;
  return words.size() > 1 ? 1 : is_among(words[0], " e n h ") ? 2 : 3;
}

/// The columns that are most like the axis, and at least `least` like it.
Places columns_like(const Names& header, std::size_t axis, int least) {
  Places places;
  for (std::size_t i = 0; i < header.size(); ++i) {
    const int score = likeness(header[i], axis);
    if (score > least) places.clear();
    least = std::max(least, score);
    if (score == least) places.push_back(i);
  }
  return places;
}

}  // namespace

Names column_names(std::string_view line, char separator) {
  const std::string text = as_utf8(line);
  line = text;
  if (is_comment(line)) {
    // "#,x,y,z" has a column called "#".
    line = unpadded(line);
    line.remove_prefix(std::min(line.find_first_not_of("#%/"), line.size()));
  }
  Fields fields;
  split_fields(line, separator, fields);
  Names names;
  for (const std::string_view field : fields) {
    const bool is_unit = field.starts_with('(') || field.starts_with('[');
    if (separator == ' ' && is_unit && !names.empty()) {
      names.back().append(" ").append(field);
    } else {
      names.emplace_back(field);
    }
  }
  return names;
}

Places columns_named(const Names& header, const std::string& name) {
  Places exact;
  Places in_any_case;
  Places without_unit;
  const std::string wanted = folded(name);
  for (std::size_t i = 0; i < header.size() && !wanted.empty(); ++i) {
    const std::string lower = folded(header[i]);
    if (header[i] == name) exact.push_back(i);
    if (lower == wanted) in_any_case.push_back(i);
    if (trimmed(lower.substr(0, lower.find_first_of("(["))) == wanted) without_unit.push_back(i);
  }
  return !exact.empty() ? exact : !in_any_case.empty() ? in_any_case : without_unit;
}

Places columns_of_axis(const Names& header, std::size_t axis) {
  // Among many columns, "z_error" or "n_points" would too easily pass for a coordinate.
  return columns_like(header, axis, header.size() == 3 ? 1 : 2);
}

bool names_x_and_y(const Names& header) {
  return !columns_like(header, 0, 2).empty() && !columns_like(header, 1, 2).empty();
}

int count_known_names(const Names& header, const ReadOptions& options) {
  int count = 0;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const bool is_z_field = axis == 2 && !options.z_field.empty();
    const std::string& given =
        is_z_field || options.columns.size() != 3 ? options.z_field : options.columns[axis];
    const bool is_given = (is_z_field || options.columns.size() == 3) && !to_number(given) &&
                          !columns_named(header, given).empty();
    if (is_given || !columns_of_axis(header, axis).empty()) ++count;
  }
  return count;
}

}  // namespace nlpum::plugin

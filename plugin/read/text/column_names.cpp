// SPDX-License-Identifier: MIT
#include "read/text/column_names.hpp"

#include <cpl_string.h>

#include <algorithm>
#include <array>

#include "read/text/axis_names.hpp"
#include "read/text/encoding.hpp"
#include "read/text/fields.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

using Names = std::vector<std::string>;
using Places = std::vector<std::size_t>;

/// The columns that are most like the axis, and at least `least` like it.
Places columns_like(const Names& header, std::size_t axis, int least) {
  Places places;
  for (std::size_t i = 0; i < header.size(); ++i) {
    const int score = likeness(header, i, axis);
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

Names with_spaced_names(std::string_view line, const Names& words, std::size_t width) {
  // Columns that are lined up have a tab or several spaces between them.
  Names names = column_names(CPLString(std::string(unpadded(line))).replaceAll("  ", '\t'), '\t');
  std::erase(names, "");
  if (names.size() == width) return names;

  constexpr std::array<std::string_view, 7> kAfterOthers{"id",  "no",     "no.", "nr",
                                                         "nr.", "number", "name"};
  names.clear();
  for (const std::string& word : words) {
    const auto is_among = [&](const auto& list) {
      return !names.empty() && std::ranges::count(list, lower_case(word)) > 0;
    };
    const auto follows_axis = [&] {
      return std::ranges::any_of(std::array{0, 1, 2},
                                 [&](int axis) { return starts_as_axis(names.back(), axis); });
    };
    const bool is_label = !names.empty() && (is_unit_word(word) || lower_case(word) == "coord" ||
                                             is_type_word(names.back()));
    if (is_label || (is_among(kAfterOthers) && !follows_axis())) {
      names.back().append(" ").append(word);
    } else {
      names.push_back(word);
    }
  }
  return names.size() == width ? names : words;
}

Places columns_named(const Names& header, const std::string& name) {
  Places exact;
  Places in_any_case;
  Places without_unit;
  Places without_labels;
  const std::string wanted = folded(name);
  // "2" numbers a column, even if another is called "2 m wind".
  const bool is_number = to_number(name).has_value();
  for (std::size_t i = 0; i < header.size() && !wanted.empty(); ++i) {
    const std::string lower = folded(header[i]);
    if (header[i] == name) exact.push_back(i);
    if (lower == wanted) in_any_case.push_back(i);
    if (trimmed(lower.substr(0, lower.find_first_of("(["))) == wanted) without_unit.push_back(i);
    if (!is_number && is_labelled_form(lower, wanted)) without_labels.push_back(i);
  }
  for (const Places* places : {&exact, &in_any_case, &without_unit}) {
    if (!places->empty()) return *places;
  }
  return without_labels;
}

Places columns_of_axis(const Names& header, std::size_t axis) {
  // Among many columns, "z_error" or "n_points" would too easily pass for a coordinate.
  return columns_like(header, axis, header.size() == 3 ? kStartsAsAxis : kHoldsLetter);
}

bool names_x_and_y(const Names& header) {
  return !columns_like(header, 0, kHoldsLetter).empty() &&
         !columns_like(header, 1, kHoldsLetter).empty();
}

Names value_fields(const Names& header, const std::string& z_field) {
  if (z_field.find(',') == std::string::npos || !columns_named(header, z_field).empty())
    return {z_field};
  Names names = split(z_field, ',');
  for (std::string& name : names) name = std::string(trimmed(name));
  return names;
}

int count_known_names(const Names& header, const ReadOptions& options, bool may_be_prose) {
  const auto is_named = [&](std::size_t axis) {
    return std::ranges::any_of(columns_of_axis(header, axis), [&](std::size_t column) {
      return !may_be_prose || starts_as_axis(header[column], axis);
    });
  };
  int count = 0;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const bool is_z_field = axis == 2 && !options.z_field.empty();
    const std::string given = is_z_field || options.columns.size() != 3
                                  ? value_fields(header, options.z_field)[0]
                                  : options.columns[axis];
    const bool is_given = (is_z_field || options.columns.size() == 3) && !to_number(given) &&
                          !columns_named(header, given).empty();
    if (is_given || is_named(axis)) ++count;
  }
  return count;
}

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#include "read/text_layout.hpp"

#include <algorithm>
#include <optional>
#include <stdexcept>

#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

using Names = std::vector<std::string>;

Names names_of_axis(std::size_t axis) {
  if (axis == 0) return {"x", "e", "east", "easting", "lon", "long", "lng", "longitude"};
  if (axis == 1) return {"y", "n", "north", "northing", "lat", "latitude"};
  return {"z", "elev", "elevation", "height", "depth", "value"};
}

char header_separator(std::string_view line) {
  if (line.find(',') != std::string_view::npos) return ',';
  return line.find('\t') != std::string_view::npos ? '\t' : ' ';
}

/// The columns that bear one of the names, alone or else before a unit, as in "lat (deg)".
std::vector<std::size_t> columns_named(const Names& header, const Names& names, bool whole_only) {
  std::vector<std::size_t> whole;
  std::vector<std::size_t> leading;
  for (std::size_t i = 0; i < header.size(); ++i) {
    const std::string name = lower_case(header[i]);
    if (std::ranges::count(names, name) > 0) whole.push_back(i);
    const std::string first_word = name.substr(0, name.find_first_of(" _(["));
    if (std::ranges::count(names, first_word) > 0) leading.push_back(i);
  }
  return whole.empty() && !whole_only ? leading : whole;
}

}  // namespace

bool names_x_and_y(const Names& header) {
  return !columns_named(header, names_of_axis(0), true).empty() &&
         !columns_named(header, names_of_axis(1), true).empty();
}

std::array<std::size_t, 3> find_columns(const Names& header, const std::string& z_field) {
  std::array<std::vector<std::size_t>, 3> found;
  // Among many columns, "z_error" or "n_points" would too easily pass for a coordinate.
  const bool only_three = header.size() == 3;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    found[axis] = columns_named(header, names_of_axis(axis), !only_three);
  }
  if (!z_field.empty()) {
    found[2] = columns_named(header, {lower_case(z_field)}, true);
    if (found[2].empty()) {
      throw std::invalid_argument("there is no column " + in_quotes(z_field) +
                                  "; give -zfield with one of: " + join(header));
    }
  }

  std::array<std::size_t, 3> columns{};
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const bool place_is_free = std::ranges::none_of(
        found, [&](const auto& taken) { return std::ranges::count(taken, axis) > 0; });
    if (found[axis].size() == 1) {
      columns[axis] = found[axis][0];
    } else if (found[axis].empty() && only_three && place_is_free) {
      columns[axis] = axis;
    } else if (axis == 2) {
      throw std::invalid_argument(
          "cannot tell which column holds the values; give -zfield with "
          "one of: " +
          join(header));
    } else {
      throw std::invalid_argument(
          "cannot tell which columns are the coordinates; give one the "
          "name x and one the name y, in place of: " +
          join(header));
    }
  }
  return columns;
}

void split_fields(std::string_view line, char separator, std::vector<std::string_view>& fields) {
  fields.clear();
  std::size_t start = 0;
  bool quoted = false;
  for (std::size_t i = 0; i <= line.size(); ++i) {
    if (i < line.size()) {
      if (line[i] == '"') quoted = !quoted;
      const bool divides = line[i] == separator || (separator == ' ' && line[i] == '\t');
      if (quoted || !divides) continue;
    }
    std::string_view field = trimmed(line.substr(start, i - start));
    start = i + 1;
    if (separator == ' ' && field.empty()) continue;
    if (field.size() >= 2 && field.front() == '"' && field.back() == '"') {
      field = trimmed(field.substr(1, field.size() - 2));
    }
    fields.push_back(field);
  }
}

std::vector<std::string> column_names(std::string_view line) {
  if (line.starts_with('#')) line.remove_prefix(1);
  std::vector<std::string_view> fields;
  split_fields(line, header_separator(line), fields);
  return {fields.begin(), fields.end()};
}

TextLayout detect_layout(std::string_view line, const std::string& z_field) {
  if (line.find('\0') != std::string_view::npos) {
    throw std::invalid_argument("this is neither a vector format that GDAL reads nor UTF-8 text");
  }
  const Names header = column_names(line);
  const auto starts_as_number = [](std::string_view name) {
    // A damaged first line of data must not be dropped as a header.
    return name.find_first_of("0123456789") == name.find_first_not_of("+-.") ||
           to_number(name).has_value();
  };
  const auto is_data = [&](const std::string& name) {
    return !name.empty() && starts_as_number(name);
  };

  TextLayout layout;
  layout.has_header = names_x_and_y(header) || std::ranges::none_of(header, is_data);
  layout.separator = header_separator(line);
  // Bare numbers are often lined up with several tabs, or with tabs and spaces.
  if (!layout.has_header && layout.separator == '\t') layout.separator = ' ';
  std::vector<std::string_view> fields;
  split_fields(line, layout.separator, fields);
  layout.column_count = layout.has_header ? header.size() : fields.size();

  if (layout.column_count < 3) {
    throw std::invalid_argument("expected x, y and z between commas, tabs or spaces, but found " +
                                in_quotes(trimmed(line)));
  }
  if (layout.has_header) {
    layout.columns = find_columns(header, z_field);
  } else if (layout.column_count > 3 || !z_field.empty()) {
    throw std::invalid_argument("the " + std::to_string(layout.column_count) + " columns of " +
                                in_quotes(trimmed(line)) +
                                " have no names; add a header line that names x, y and " +
                                (z_field.empty() ? "z" : z_field));
  }
  return layout;
}

}  // namespace nlpum::plugin

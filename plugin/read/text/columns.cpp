// SPDX-License-Identifier: MIT
#include "read/text/columns.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>

#include "read/text/axis_names.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

using Names = std::vector<std::string>;
using Places = std::vector<std::size_t>;

bool has_names(const Names& header) {
  return std::ranges::any_of(header, [](const std::string& name) { return !name.empty(); });
}

std::string choices(const Names& header) {
  constexpr std::size_t kMostShown = 40;
  if (!has_names(header)) return "the numbers 1 to " + std::to_string(header.size());
  Names shown;
  for (std::size_t i = 0; i < std::min(header.size(), kMostShown); ++i) {
    const std::string quoted = in_quotes(header[i]);
    shown.push_back(quoted.substr(1, quoted.size() - 2));
  }
  return join(shown) + (header.size() > kMostShown ? ", ..." : "");
}

Places usual_columns(const Names& header, const std::string& z_field) {
  const bool only_three = header.size() == 3;
  if (!only_three && !has_names(header)) {
    throw std::invalid_argument("the " + std::to_string(header.size()) +
                                " columns have no names; give -columns with the numbers of x, y "
                                "and z, such as -columns 1,2,3, or -columns 3,2,4 for PNEZD");
  }
  std::array<Places, 3> found;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    found[axis] = columns_of_axis(header, axis);
  }
  if (!z_field.empty()) found[2] = {given_column(header, z_field, "-zfield")};
  if (only_three) {
    // A weak likeness to z yields to one to x or y. An axis that alone has no name takes the column
    // that is left.
    for (std::size_t axis = 0; axis < 2; ++axis) {
      if (found[axis].size() == 1 && z_field.empty()) std::erase(found[2], found[axis][0]);
    }
    for (std::size_t axis = 0; axis < 2; ++axis) {
      const Places& other = found[1 - axis];
      if (!found[axis].empty() || other.size() != 1 || found[2].size() > 1) continue;
      const std::size_t z = found[2].empty() ? 2 : found[2][0];
      if (z != other[0]) found[axis] = {3 - z - other[0]};
    }
  }

  Places columns;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const bool place_is_free = std::ranges::none_of(
        found, [&](const Places& taken) { return std::ranges::count(taken, axis) > 0; });
    if (found[axis].size() == 1) {
      columns.push_back(found[axis][0]);
    } else if (found[axis].empty() && only_three && place_is_free) {
      columns.push_back(axis);
    } else {
      throw std::invalid_argument(
          (axis == 2
               ? "cannot tell which column holds the values; give -zfield with one of: "
               : "cannot tell which columns are the coordinates; give -columns X,Y,Z from: ") +
          choices(header));
    }
  }
  return columns;
}

/// A GNSS receiver's export has columns for both kinds of coordinates, and may fill only one kind.
Names without_unused_pair(const Names& header, const Places& blank, const std::string& z_field) {
  Names used = header;
  for (const std::size_t column : blank) {
    if (columns_named({header[column]}, z_field).empty()) used[column].clear();
  }
  const bool has_other_pair = !blank.empty() && names_x_and_y(used) &&
                              columns_of_axis(used, 0) != columns_of_axis(header, 0) &&
                              columns_of_axis(used, 1) != columns_of_axis(header, 1);
  return has_other_pair ? used : header;
}

}  // namespace

std::size_t given_column(const Names& header, const std::string& word, const std::string& flag) {
  const Places named = columns_named(header, word);
  if (named.size() == 1) return named[0];
  if (named.size() > 1) {
    throw std::invalid_argument("several columns are called " + in_quotes(word) + "; give " + flag +
                                " a column's number");
  }
  for (std::size_t i = 0; i < header.size(); ++i) {
    if (word == std::to_string(i + 1) || word == "field_" + std::to_string(i + 1)) return i;
  }
  throw std::invalid_argument("there is no column " + in_quotes(word) + "; give " + flag +
                              " with one of: " + choices(header));
}

Places choose_columns(const Names& header, const ReadOptions& options, const Places& blank) {
  if (options.columns.empty())
    return usual_columns(without_unused_pair(header, blank, options.z_field), options.z_field);
  Places columns;
  for (const std::string& word : options.columns) {
    columns.push_back(given_column(header, word, "-columns"));
  }
  if (columns.size() != 3 || columns[0] == columns[1]) {
    throw std::invalid_argument("-columns needs three columns, and x and y must differ");
  }
  return columns;
}

std::size_t choose_noise_column(const Names& header, const ReadOptions& options,
                                const Places& taken) {
  const std::size_t column = given_column(header, options.noise_field, "-noise_field");
  if (std::ranges::count(taken, column) > 0) {
    throw std::invalid_argument(
        "-noise_field names the column of x, y or z; give it one of its own");
  }
  return column;
}

ReadOptions with_first_value(const Names& header, ReadOptions options) {
  options.z_field = value_fields(header, options.z_field)[0];
  return options;
}

Places more_value_columns(const Names& header, const ReadOptions& options) {
  const Names names = value_fields(header, options.z_field);
  Places columns;
  for (std::size_t i = 0; names.size() > 1 && i < names.size(); ++i) {
    const std::size_t column = given_column(header, names[i], "-zfield");
    if (names[i].empty() || std::ranges::count(columns, column) > 0)
      throw std::invalid_argument("-zfield lists an empty name, or one column twice; correct it");
    columns.push_back(column);
  }
  if (!columns.empty()) columns.erase(columns.begin());
  return columns;
}

bool names_degrees(const Names& header, const Places& columns) {
  return names_angles(header[columns[0]], header[columns[1]]);
}

std::string describe_columns(const Names& header, const Places& columns) {
  Names parts;
  for (std::size_t axis = 0; axis < columns.size(); ++axis) {
    const std::string& name = header[columns[axis]];
    parts.push_back(column_role(axis) + " is column " + std::to_string(columns[axis] + 1) +
                    (name.empty() ? "" : ' ' + in_quotes(name)));
  }
  return join(parts);
}

}  // namespace nlpum::plugin

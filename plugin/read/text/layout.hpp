// SPDX-License-Identifier: MIT
#pragma once

#include <array>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "options/request.hpp"
#include "read/text/fields.hpp"
#include "read/text/preamble.hpp"

namespace nlpum::plugin {

/// How the lines of a text file are divided, and where the numbers of a point stand.
struct TextLayout {
  char separator = ' ';            ///< A space stands for any run of spaces and tabs.
  std::vector<std::string> names;  ///< One for each column; all empty if there is no header.
  std::size_t width = 0;           ///< The columns that most points have.
  bool is_ragged = false;          ///< Whether it is usual for points to have other widths.
  std::size_t spare_numbers = 0;  ///< The numbers that usually follow the last column that is read.
  bool has_cut_angles = false;    ///< Whether join_angles() must mend each line.
  std::array<bool, 2> is_angle{};  ///< Whether x and y may be in degrees, minutes and seconds.
  std::vector<bool> is_numeric;    ///< Of each column.
  Preamble preamble;
  std::vector<std::size_t>
      columns;                    ///< The ones that are read: x, y, z, perhaps noise, more values.
  std::vector<char> marks;        ///< The decimal mark of each of those, or 0 if none was seen.
  bool is_mark_given = false;     ///< By -decimal.
  double z_metres = 0;            ///< Of the unit that the header gives z, if that is a length.
  std::string header;             ///< The line itself, which comes again in joined files.
  std::size_t lines_above = 0;    ///< Before the first point.
  std::size_t title_lines = 0;    ///< Those of them that are no comment, header or blank.
  std::string warning;            ///< A doubt about the layout, or empty.
  std::optional<double> nodata;   ///< A point with this value needs no noise.
  std::size_t more_values = 0;    ///< The columns that -zfield lists after its first.
  std::optional<std::size_t> by;  ///< The column of -by.
  std::string date_field;         ///< The name of a column that seems to hold dates.
};

/// How many of the fields after `column` are numbers or missing, up to the first that is text.
std::size_t numbers_after(const Fields& fields, std::size_t column);

class LayoutError : public std::invalid_argument {
 public:
  LayoutError(std::size_t at, const std::string& reason) : invalid_argument(reason), line(at) {}
  std::size_t line;  ///< From 0.
};

/// Works out the layout from the start of a file. It has no columns if there are only comments and
/// blank lines. Throws LayoutError where it would have to guess.
TextLayout detect_layout(std::string_view text, const std::string& path,
                         const ReadOptions& options);

}  // namespace nlpum::plugin

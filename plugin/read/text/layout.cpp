// SPDX-License-Identifier: MIT
#include "read/text/layout.hpp"

#include <algorithm>
#include <map>
#include <optional>

#include "read/text/columns.hpp"
#include "read/text/dialect.hpp"
#include "read/text/encoding.hpp"
#include "read/text/numbers.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

using Names = std::vector<std::string>;

/// Enough to outvote any title, and few enough to take no time.
constexpr std::size_t kSampleLines = 1000;

struct Line {
  std::string_view text;
  std::size_t number = 0;
  bool is_comment = false;
  Fields fields{};
  std::size_t numbers = 0;
};

class Detector {
 public:
  Detector(std::string_view text, const ReadOptions& options) : options_(options) {
    std::vector<std::string_view> content;
    for (; !text.empty() && content.size() < kSampleLines; ++line_count_) {
      const std::string_view line = take_line(text);
      if (unpadded(line).find_first_not_of(",;|\t\" ") == std::string_view::npos) continue;
      lines_.push_back({line, line_count_, is_comment(line)});
      if (!lines_.back().is_comment) content.push_back(line);
    }
    if (content.empty()) lines_.clear();
    split(detect_separator(content));
    // Three bare numbers are often lined up with several tabs, or with tabs and spaces.
    if (layout_.separator == '\t' && width_ != 3 && options.columns.empty()) {
      split(' ');
      if (width_ != 3 || std::ranges::any_of(lines_, [&](const Line& line) {
            return !line.is_comment && column_names(line.text, ' ').size() > 3 && is_header(line);
          })) {
        split('\t');
      }
    }
  }

  TextLayout detect() {
    if (lines_.empty()) return layout_;
    find_header_and_first_point();
    const Line& shown = header_ ? lines_[*header_] : lines_[std::min(first_, lines_.size() - 1)];
    try {
      name_columns(shown);
      layout_.columns = choose_columns(layout_.names, options_);
      if (!options_.noise_field.empty()) {
        layout_.columns.push_back(choose_noise_column(layout_.names, options_, layout_.columns));
        layout_.nodata = options_.nodata;
      }
    } catch (const std::invalid_argument& error) {
      throw LayoutError(shown.number, error.what());
    }
    layout_.least_columns = std::max(layout_.least_columns, std::ranges::max(layout_.columns) + 1);
    if (header_) skip_units_row();
    layout_.lines_above = first_ < lines_.size() ? lines_[first_].number : line_count_;
    std::vector<Fields> rows;
    for (std::size_t i = 0; i < lines_.size(); ++i) {
      if (lines_[i].is_comment || i == header_) continue;
      if (i < first_) ++layout_.title_lines;
      if (i >= first_) rows.push_back(std::move(lines_[i].fields));
    }
    layout_.is_mark_given = options_.decimal != Decimal::kAuto;
    const std::size_t last = layout_.names.size() - 1;
    layout_.ends_in_words = layout_.separator == ' ' && std::ranges::max(layout_.columns) < last;
    try {
      layout_.marks = layout_.is_mark_given
                          ? std::vector<char>(layout_.columns.size(),
                                              options_.decimal == Decimal::kComma ? ',' : '.')
                          : detect_marks(rows, layout_.columns, layout_.separator, layout_.doubt);
    } catch (const std::invalid_argument& error) {
      throw LayoutError(layout_.lines_above, error.what());
    }
    return layout_;
  }

 private:
  /// Also finds the commonest shape of a line, which is that of a point.
  void split(char separator) {
    layout_.separator = separator;
    std::map<std::pair<std::size_t, std::size_t>, std::size_t> shapes;
    std::size_t most = 0;
    for (Line& line : lines_) {
      if (line.is_comment) continue;
      split_fields(line.text, separator, line.fields);
      line.numbers = std::ranges::count_if(line.fields, starts_as_number);
      if (line.numbers < 2 || line.fields.size() < 3) continue;
      const std::size_t width = std::max<std::size_t>(table_width(line.fields), 3);
      const std::size_t count = ++shapes[{width, line.numbers}];
      if (count <= most) continue;
      most = count;
      width_ = width;
      numbers_ = line.numbers;
    }
  }

  /// Between spaces, the words at the end of a line are one description.
  [[nodiscard]] std::size_t table_width(const Fields& fields) const {
    std::size_t width = filled_width(fields);
    const auto is_word = [](std::string_view f) { return !starts_as_number(f) && !is_missing(f); };
    while (layout_.separator == ' ' && width > 4 && is_word(fields[width - 2])) --width;
    return width;
  }

  /// A header need not use the separator of the points, as in "# x y z".
  [[nodiscard]] Names names_of(const Line& line) const {
    Names names = column_names(line.text, layout_.separator);
    if (names.size() >= std::max<std::size_t>(width_, 3)) return names;
    for (const char separator : {',', ';', '\t', ' '}) {
      Names others = column_names(line.text, separator);
      if (others.size() == width_) return others;
    }
    return names;
  }

  /// A point may hold "N" and "E" too, as hemispheres.
  [[nodiscard]] bool is_header(const Line& line) const {
    return !is_like_most(line) && count_known_names(names_of(line), options_) >= 2;
  }

  [[nodiscard]] bool is_like_most(const Line& line) const {
    return width_ > 0 && line.numbers >= numbers_ && line.fields.size() >= width_;
  }

  /// A damaged first point must not be dropped as a title.
  [[nodiscard]] bool may_be_point(const Line& line) const {
    if (line.is_comment) return false;
    const std::size_t missing = std::ranges::count_if(line.fields, is_missing);
    const bool is_full = line.fields.size() >= width_ && filled_width(line.fields) <= width_;
    return is_like_most(line) || 2 * line.numbers > line.fields.size() ||
           (is_full && line.numbers >= 2) ||
           (is_full && line.numbers > 0 && line.numbers + missing == line.fields.size());
  }

  void find_header_and_first_point() {
    // A line that names the columns outranks one that only has their count, and a comment.
    int best = 0;
    for (std::size_t i = 0; i < lines_.size() && !is_like_most(lines_[i]); ++i) {
      const Line& line = lines_[i];
      const Names names = names_of(line);
      const int known = count_known_names(names, options_);
      const bool fits = names.size() >= width_ && filled_width(line.fields) <= names.size() &&
                        (names.size() == width_ || width_ == 0 || layout_.separator != ' ');
      if (line.is_comment && (known < 2 || names.size() != width_)) continue;
      if (known < 2 && (!fits || may_be_point(line) || names.size() < 3)) continue;
      // Prose may speak of "x and y".
      if (!fits && layout_.separator == ' ' && names.size() > width_ + 1) continue;
      const bool is_full = std::ranges::count(names, "") == 0;
      const int score = 8 * known + (fits ? 4 : 0) + (line.is_comment ? 0 : 2) + (is_full ? 1 : 0);
      // Of two lines with no known name, the second is likely the units.
      if (score < best || (score == best && known < 2)) continue;
      best = score;
      header_ = i;
    }
    const bool is_named = best >= 16;
    first_ = is_named ? *header_ + 1 : 0;
    while (first_ < lines_.size() &&
           (lines_[first_].is_comment || (!is_named && !may_be_point(lines_[first_])))) {
      ++first_;
    }
    if (header_ && *header_ > first_) header_.reset();
    if (header_ && !is_named) first_ = *header_ + 1;
    while (first_ < lines_.size() && lines_[first_].is_comment) ++first_;
  }

  void name_columns(const Line& line) {
    Names& names = layout_.names;
    if (header_) {
      names = names_of(line);
      layout_.header = unpadded(line.text);
      while (names.size() > std::max<std::size_t>(width_, 3) && names.back().empty()) {
        names.pop_back();
      }
    } else {
      names.resize(width_);
    }
    if (names.size() > kMostColumns) {
      throw std::invalid_argument("there are more than " + std::to_string(kMostColumns) +
                                  " columns; write one point on each line");
    }
    if (names.size() < 3) {
      throw std::invalid_argument(
          "expected x, y and z between commas, semicolons, tabs, bars or spaces, but found " +
          in_quotes(as_utf8(unpadded(line.text))));
    }
    layout_.least_columns = names.size();
    if (header_ || options_.columns.empty()) return;
    // A column that is mostly empty is a column still.
    for (const Line& other : lines_) {
      if (layout_.separator != ' ' && is_like_most(other)) {
        names.resize(std::clamp(other.fields.size(), width_, kMostColumns));
        break;
      }
    }
  }

  void skip_units_row() {
    if (first_ >= lines_.size()) return;
    const Fields& fields = lines_[first_].fields;
    const auto is_unit = [&](std::size_t column) {
      return column >= fields.size() ||
             !(starts_as_number(fields[column]) || is_spreadsheet_error(fields[column]));
    };
    if (std::ranges::all_of(layout_.columns, is_unit) && !std::ranges::all_of(fields, is_missing) &&
        lines_[first_].numbers == 0) {
      ++first_;
    }
  }

  const ReadOptions& options_;
  std::vector<Line> lines_;  ///< Without the empty ones.
  std::size_t line_count_ = 0;
  std::size_t width_ = 0;  ///< Of the commonest line; 0 if none could be a point.
  std::size_t numbers_ = 0;
  std::optional<std::size_t> header_;
  std::size_t first_ = 0;
  TextLayout layout_;
};

void refuse_binary(std::string_view text) {
  if (text.starts_with("\x1F\x8B") || text.starts_with("PK\3\4")) {
    throw LayoutError(0, "this is compressed; unpack it, or give a file named .gz or .zip");
  }
  // One stray NUL in a note does not make a file binary.
  if (std::ranges::count(text.substr(0, 1024), '\0') > 1 ||
      take_line(text).find('\0') != std::string_view::npos) {
    throw LayoutError(0, "this is neither a format that GDAL reads nor text");
  }
}

}  // namespace

TextLayout detect_layout(std::string_view text, const ReadOptions& options) {
  refuse_binary(text);
  return Detector(text, options).detect();
}

}  // namespace nlpum::plugin

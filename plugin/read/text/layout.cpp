// SPDX-License-Identifier: MIT
#include "read/text/layout.hpp"

#include <algorithm>
#include <optional>

#include "read/text/columns.hpp"
#include "read/text/dialect.hpp"
#include "read/text/encoding.hpp"
#include "read/text/numbers.hpp"
#include "read/text/sample.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

using Names = std::vector<std::string>;

/// Finds the header and the first point among the lines of a sample, and reads the layout off them.
class Detector {
 public:
  Detector(const Sample& sample, const ReadOptions& options)
      : options_(options), sample_(sample), lines_(sample.lines()), width_(sample.width()) {
    layout_.separator = sample.separator();
  }

  TextLayout detect() {
    if (lines_.empty()) return layout_;
    find_header_and_first_point();
    const SampleLine& shown =
        header_ ? lines_[*header_] : lines_[std::min(first_, lines_.size() - 1)];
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
    layout_.lines_above = first_ < lines_.size() ? lines_[first_].number : sample_.line_count();
    for (std::size_t i = 0; i < first_; ++i) {
      if (!lines_[i].is_comment && i != header_) ++layout_.title_lines;
    }
    const std::size_t last = layout_.names.size() - 1;
    layout_.ends_in_words = layout_.separator == ' ' && std::ranges::max(layout_.columns) < last;
    choose_marks();
    return layout_;
  }

 private:
  void find_header_and_first_point() {
    // A line that names the columns outranks one that only has their count, and a comment.
    int best = 0;
    for (std::size_t i = 0; i < lines_.size() && !sample_.is_like_most(lines_[i]); ++i) {
      const SampleLine& line = lines_[i];
      const Names names = sample_.names_of(line);
      const int known = count_known_names(names, options_);
      const bool fits = names.size() >= width_ && filled_width(line.fields) <= names.size() &&
                        (names.size() == width_ || width_ == 0 || layout_.separator != ' ');
      if (line.is_comment && (known < 2 || names.size() != width_)) continue;
      if (known < 2 && (!fits || sample_.may_be_point(line) || names.size() < 3)) continue;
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
           (lines_[first_].is_comment || (!is_named && !sample_.may_be_point(lines_[first_])))) {
      ++first_;
    }
    if (header_ && *header_ > first_) header_.reset();
    if (header_ && !is_named) first_ = *header_ + 1;
    while (first_ < lines_.size() && lines_[first_].is_comment) ++first_;
  }

  void name_columns(const SampleLine& line) {
    Names& names = layout_.names;
    if (header_) {
      names = sample_.names_of(line);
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
    // -columns may name a trailing column that is mostly empty.
    for (const SampleLine& other : lines_) {
      if (layout_.separator != ' ' && sample_.is_like_most(other)) {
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

  void choose_marks() {
    layout_.is_mark_given = options_.decimal != Decimal::kAuto;
    if (layout_.is_mark_given) {
      layout_.marks.assign(layout_.columns.size(), options_.decimal == Decimal::kComma ? ',' : '.');
      return;
    }
    std::vector<Fields> rows;
    for (std::size_t i = first_; i < lines_.size(); ++i) {
      if (!lines_[i].is_comment) rows.push_back(lines_[i].fields);
    }
    try {
      layout_.marks = detect_marks(rows, layout_.columns, layout_.separator, layout_.warning);
    } catch (const std::invalid_argument& error) {
      throw LayoutError(layout_.lines_above, error.what());
    }
  }

  const ReadOptions& options_;
  const Sample& sample_;
  const std::vector<SampleLine>& lines_;
  std::size_t width_;
  std::optional<std::size_t> header_;
  std::size_t first_ = 0;  ///< The first point. Both are indices into lines_.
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
  const Sample sample(text, options);
  return Detector(sample, options).detect();
}

}  // namespace nlpum::plugin

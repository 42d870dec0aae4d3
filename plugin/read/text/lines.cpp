// SPDX-License-Identifier: MIT
#include "read/text/lines.hpp"

#include <algorithm>
#include <cmath>

#include "read/common/nodata_value.hpp"
#include "read/text/angles.hpp"
#include "read/text/columns.hpp"
#include "read/text/encoding.hpp"
#include "read/text/numbers.hpp"
#include "read/text/quick_scan.hpp"
#include "read/text/row_filter.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

constexpr std::size_t kNoise = 3;  // Its place among the columns that are read.

/// Parses the lines that QuickScan rejects, and says what is wrong with a bad one.
class CarefulParser {
 public:
  CarefulParser(const TextLayout& layout, const std::string& where, ParsedLines& parsed)
      : layout_(layout),
        parsed_(parsed),
        last_(std::ranges::max(layout.columns)),
        first_more_(layout.columns.size() - layout.more_values),
        numbers_(layout.columns.size()) {
    if (!where.empty()) filter_.emplace(where, layout);
  }

  /// Takes one record off `rest`. Returns what is wrong with it, if anything.
  std::string parse(std::string_view& rest) {
    const std::string_view line = take_line(rest);
    const bool is_closed = split_fields(line, layout_.separator, fields_);
    if (is_comment(line)) {
      if (holds_point() && fields_[0].size() > 1) ++parsed_.commented_points;
      return {};
    }
    if (filled_width(fields_) == 0 || unpadded(line) == layout_.header) return {};
    const Preamble& preamble = layout_.preamble;
    if (preamble.is_marker != nullptr && preamble.is_marker(line)) {
      if (preamble.has_count_lines) parsed_.promised += count_on(line).value_or(0);
      return {};
    }
    if (!is_closed) join_quoted_lines(line, rest);
    if (layout_.has_cut_angles) join_angles(fields_);
    if (!has_right_width() && !is_three_aligned_fields(line)) {
      return "expected " + std::to_string(layout_.width) + " columns but found " +
             std::to_string(fields_.size()) + " in " + in_quotes(as_utf8(unpadded(line)));
    }
    try {
      if (filter_ && !filter_->keeps(fields_)) return {};
    } catch (const std::invalid_argument& error) {
      return error.what();
    }
    for (std::size_t i = 0; i < numbers_.size(); ++i) {
      if (std::string error = read_field(i); !error.empty()) return error;
    }
    return add_points();
  }

 private:
  /// One for each column of values that has a value.
  std::string add_points() {
    const std::string_view label =
        layout_.by && *layout_.by < fields_.size() ? fields_[*layout_.by] : "";
    const bool has_label = layout_.by && !is_missing(label);
    const GroupId first = has_label ? parsed_.grouping.add_label(as_utf8(label)) : 0;
    const bool is_placed =
        !std::isnan(numbers_[0]) && !std::isnan(numbers_[1]) && (has_label || !layout_.by);
    const auto value = [&](std::size_t i) { return numbers_[i == 0 ? 2 : first_more_ + i - 1]; };
    const bool has_noise = first_more_ > kNoise;
    for (std::size_t i = 0; has_noise && is_placed && i <= layout_.more_values; ++i) {
      if (numbers_[kNoise] >= 0 || std::isnan(value(i)) || value(i) == layout_.nodata) continue;
      return "the noise is " + in_quotes(as_utf8(fields_[layout_.columns[kNoise]])) +
             ", not a standard deviation of 0 or more";
    }
    const std::size_t before = parsed_.points.size();
    for (std::size_t i = 0; i <= layout_.more_values; ++i) {
      if (!is_placed || std::isnan(value(i))) {
        ++parsed_.without_value;
        continue;
      }
      parsed_.points.push_back({numbers_[0], numbers_[1], value(i)});
      if (has_noise) parsed_.noise.push_back(numbers_[kNoise]);
      if (layout_.by || layout_.more_values > 0) parsed_.groups.push_back(first + i);
    }
    if (parsed_.points.size() > before && is_short()) ++parsed_.short_lines;
    return {};
  }

  /// Fields after the last one that is read do not matter. But in a table whose lines are all
  /// alike, one number too many shows that a stray separator has shifted the columns.
  [[nodiscard]] bool has_right_width() const {
    if (fields_.size() <= last_) return false;
    return layout_.is_ragged ||
           filled_width(fields_) <= std::max(layout_.width, layout_.names.size()) ||
           numbers_after(fields_, last_) <= layout_.spare_numbers;
  }

  [[nodiscard]] bool is_short() const {
    return !layout_.is_ragged && fields_.size() <= last_ + layout_.spare_numbers;
  }

  [[nodiscard]] bool holds_point() const {
    const auto is_filled = [&](std::size_t i) { return i == 0 || is_number(fields_[i]); };
    return has_right_width() && std::ranges::all_of(layout_.columns, is_filled);
  }

  bool is_three_aligned_fields(std::string_view line) {
    if (layout_.separator != '\t' || layout_.names.size() != 3) return false;
    Fields spaced;
    split_fields(line, ' ', spaced);
    if (spaced.size() == 3) fields_ = spaced;
    return spaced.size() == 3;
  }

  /// A spreadsheet's cell may hold line breaks. But a lone quote may be a ditto mark, so a line
  /// that is a point by itself is never swallowed.
  void join_quoted_lines(std::string_view line, std::string_view& rest) {
    std::string_view ahead = rest;
    for (std::size_t count = 1; count < kMostLinesInField && !ahead.empty(); ++count) {
      const std::string_view next = take_line(ahead);
      split_fields(next, layout_.separator, fields_);
      if (holds_point() && (layout_.columns[0] * layout_.columns[1] > 0 || is_number(fields_[0]))) {
        break;
      }
      if (next.find('"') == std::string_view::npos) continue;
      if (split_fields({line.data(), next.data() + next.size()}, layout_.separator, fields_)) {
        parsed_.lines += count;
        rest = ahead;
        return;
      }
    }
    split_fields(line, layout_.separator, fields_);
  }

  std::string read_field(std::size_t index) {
    const std::string_view field = fields_[layout_.columns[index]];
    const char seen = layout_.marks[index];
    const char mark = seen != 0 ? seen : usual_mark(layout_.separator);
    const char other = mark == '.' ? ',' : '.';
    if (seen == 0 && field.find(other) != std::string_view::npos && is_ambiguous(field)) {
      return ambiguity_message(field);
    }
    std::optional<double> number = read_number(field, mark);
    if (!number && seen == 0) number = read_number(field, other);
    if (const auto angle =
            !number && index < 2 && layout_.is_angle[index] ? read_angle(field) : std::nullopt) {
      if (angle->axis() == 1 - index) {
        return column_role(index) + " is " + in_quotes(as_utf8(field)) + ", which is a " +
               (index == 0 ? "latitude" : "longitude");
      }
      number = angle->degrees;
    }
    const std::optional<double>& null_value = layout_.preamble.null_value;
    numbers_[index] = number && null_value && NodataValue(*null_value).matches(*number)
                          ? NAN
                          : number.value_or(NAN);
    if (number ? !std::isinf(*number) : is_missing(field)) return {};
    const std::string what =
        column_role(index < first_more_ ? index : 2) + " is " + in_quotes(as_utf8(field));
    if (number || !is_number(field)) return what + ", not a finite number";
    return what +
           (layout_.is_mark_given ? ", but -decimal is "
                                  : ", but the other numbers have a decimal ") +
           (mark == '.' ? "point" : "comma");
  }

  const TextLayout& layout_;
  ParsedLines& parsed_;
  std::size_t last_;        ///< The last column that is read.
  std::size_t first_more_;  ///< Where the further values start among those columns.
  std::optional<RowFilter> filter_;
  Fields fields_;
  std::vector<double> numbers_;  ///< One for each column that is used; NaN if it is missing.
};

}  // namespace

void parse_lines(std::string_view block, const TextLayout& layout, const ReadOptions& options,
                 ParsedLines& parsed) {
  parsed.points.clear();
  parsed.noise.clear();
  parsed.groups.clear();
  parsed.grouping.labels.clear();
  parsed.lines = parsed.without_value = parsed.commented_points = parsed.bad_lines = 0;
  parsed.short_lines = parsed.promised = 0;

  QuickScan quick(layout);
  CarefulParser careful(layout, options.where, parsed);
  const std::size_t x = layout.columns[0];
  const std::size_t y = layout.columns[1];
  const std::size_t z = layout.columns[2];
  const bool has_noise = layout.columns.size() > kNoise;
  const std::size_t noise = layout.columns.back();
  const char* const end = block.data() + block.size();
  for (const char* at = block.data(); at != end; ++parsed.lines) {
    const char* next = options.where.empty() ? quick.scan(at, end) : nullptr;
    if (next != nullptr && (!has_noise || quick.number(noise) >= 0)) {
      if (has_noise) parsed.noise.push_back(quick.number(noise));
      parsed.points.push_back({quick.number(x), quick.number(y), quick.number(z)});
      at = next;
      continue;
    }
    std::string_view rest(at, end);
    const std::size_t line = parsed.lines;
    std::string error = careful.parse(rest);
    at = end - rest.size();
    if (error.empty() || parsed.bad_lines++ > 0) continue;
    parsed.first_bad_line = line;
    parsed.error = std::move(error);
    if (!options.skip_failures) return;
  }
}

}  // namespace nlpum::plugin

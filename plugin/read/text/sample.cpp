// SPDX-License-Identifier: MIT
#include "read/text/sample.hpp"

#include <algorithm>
#include <map>

#include "read/text/angles.hpp"
#include "read/text/column_names.hpp"
#include "read/text/dialect.hpp"
#include "read/text/numbers.hpp"

namespace nlpum::plugin {
namespace {

/// Enough to outvote any title, and few enough to take no time.
constexpr std::size_t kSampleLines = 1000;

}  // namespace

Sample::Sample(std::string_view text, const ReadOptions& options, const Preamble& preamble)
    : may_join_angles_(options.columns.empty()) {
  std::vector<std::string_view> content;
  for (; !text.empty() && content.size() < kSampleLines; ++line_count_) {
    const std::string_view line = take_line(text);
    if (line_count_ < preamble.lines ||
        (preamble.is_marker != nullptr && preamble.is_marker(line) && !is_comment(line)))
      continue;
    if (unpadded(line).find_first_not_of(",;|\t\" ") == std::string_view::npos) continue;
    lines_.push_back({line, line_count_, is_comment(line)});
    if (!lines_.back().is_comment) content.push_back(line);
  }
  if (content.empty()) lines_.clear();
  cut_at(detect_separator(content));
  // A point may hold "N" and "E" too, as hemispheres.
  const auto is_wide_header = [&](const SampleLine& line) {
    return !line.is_comment && column_names(line.text, ' ').size() > 3 && !is_like_most(line) &&
           count_known_names(names_of(line), options) >= 2;
  };
  // Three bare numbers are often lined up with several tabs, or with tabs and spaces.
  if (separator_ == '\t' && width_ != 3 && options.columns.empty()) {
    cut_at(' ');
    if (width_ != 3 || std::ranges::any_of(lines_, is_wide_header)) cut_at('\t');
  }
}

/// Also finds the commonest shape of a line, which is that of a point.
void Sample::cut_at(char separator) {
  separator_ = separator;
  std::map<std::pair<std::size_t, std::size_t>, std::size_t> shapes;
  std::size_t most = 0;
  widest_ = 0;
  has_cut_angles_ = false;
  for (SampleLine& line : lines_) {
    if (line.is_comment) continue;
    split_fields(line.text, separator, line.fields);
    // Numbers given to -columns count the pieces of "12 34 56 N", unless it has a degree sign.
    if (separator == ' ' &&
        (may_join_angles_ || line.text.find('\xB0') != std::string_view::npos)) {
      const std::size_t pieces = line.fields.size();
      join_angles(line.fields);
      has_cut_angles_ = has_cut_angles_ || line.fields.size() < pieces;
    }
    line.numbers = std::ranges::count_if(line.fields, starts_as_value);
    if (line.numbers < 2 || line.fields.size() < 3) continue;
    const std::size_t width = std::max<std::size_t>(table_width(line.fields), 3);
    widest_ = std::max(widest_, filled_width(line.fields));
    const std::size_t count = ++shapes[{width, line.numbers}];
    if (count <= most) continue;
    most = count;
    width_ = width;
    numbers_ = line.numbers;
  }
}

/// Between spaces, the words at the end of a line are one description.
std::size_t Sample::table_width(const Fields& fields) const {
  std::size_t width = filled_width(fields);
  const auto is_word = [](std::string_view f) { return !starts_as_value(f) && !is_missing(f); };
  while (separator_ == ' ' && width > 4 && is_word(fields[width - 2])) --width;
  return width;
}

std::vector<std::string> Sample::names_of(const SampleLine& line) const {
  std::vector<std::string> names = column_names(line.text, separator_);
  if (separator_ == ' ' && names.size() > width_)
    return with_spaced_names(line.text, names, width_);
  if (names.size() >= std::max<std::size_t>(width_, 3)) return names;
  for (const char separator : {',', ';', '\t', ' '}) {
    std::vector<std::string> others = column_names(line.text, separator);
    if (others.size() == width_) return others;
  }
  return names;
}

bool Sample::is_like_most(const SampleLine& line) const {
  return width_ > 0 && line.numbers >= numbers_ && line.fields.size() >= width_;
}

bool Sample::may_be_point(const SampleLine& line) const {
  if (line.is_comment) return false;
  const std::size_t missing = std::ranges::count_if(line.fields, is_missing);
  const bool is_full = line.fields.size() >= width_ && filled_width(line.fields) <= width_;
  return is_like_most(line) || 2 * line.numbers > line.fields.size() ||
         (is_full && line.numbers >= 2) ||
         (is_full && line.numbers > 0 && line.numbers + missing == line.fields.size());
}

}  // namespace nlpum::plugin

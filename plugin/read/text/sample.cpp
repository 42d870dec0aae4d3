// SPDX-License-Identifier: MIT
#include "read/text/sample.hpp"

#include <algorithm>
#include <map>

#include "read/text/angles.hpp"
#include "read/text/column_names.hpp"
#include "read/text/dialect.hpp"
#include "read/text/numbers.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

/// Enough to outvote any title, and few enough to take no time.
constexpr std::size_t kSampleLines = 1000;

bool names_time(const std::string& name) {
  const std::string lower = lower_case(name);
  return lower.find("time") != std::string::npos || lower.find("date") != std::string::npos ||
         lower == "gpst" || lower == "utc" || lower == "jst";
}

/// One name may stand over a date and a time of day or, in RTKLIB's files, a week and its seconds.
/// This gives the second field a name of its own.
void name_time_of_day(const Fields& point, std::vector<std::string>& names) {
  const auto time = std::ranges::find_if(names, names_time);
  const auto is_geocentric = [](const std::string& name) { return name.starts_with("x-ecef"); };
  // Geocentric x, y and z are no map and height, and must not be read unasked.
  if (time == names.end() || (time + 1 != names.end() && names_time(time[1])) ||
      std::ranges::any_of(names, is_geocentric))
    return;
  const auto column = static_cast<std::size_t>(time - names.begin());
  const std::string_view day = point[column];
  const bool is_date =
      std::ranges::count_if(day, [](char c) { return c == '/' || c == '-' || c == '.'; }) == 2 &&
      point[column + 1].find(':') != std::string_view::npos;
  const bool is_week = column == 0 && *time == "GPST" && day.size() == 4 && count_on(day);
  if (is_date || is_week) names.insert(time + 1, is_date ? "time_of_day" : "time_of_week");
}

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
  if (names.size() + 1 == width_ && std::ranges::any_of(names, names_time)) {
    const auto point =
        std::ranges::find_if(lines_, [&](const SampleLine& each) { return is_like_most(each); });
    if (point != lines_.end()) name_time_of_day(point->fields, names);
  }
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

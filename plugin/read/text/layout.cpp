// SPDX-License-Identifier: MIT
#include "read/text/layout.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include "read/text/angles.hpp"
#include "read/text/axis_names.hpp"
#include "read/text/columns.hpp"
#include "read/text/dialect.hpp"
#include "read/text/encoding.hpp"
#include "read/text/foreign_formats.hpp"
#include "read/text/numbers.hpp"
#include "read/text/sample.hpp"
#include "support/dates.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

using Names = std::vector<std::string>;

/// Finds the header and the first point among the lines of a sample, and reads the layout off them.
class Detector {
 public:
  Detector(const Sample& sample, const ReadOptions& options, const Preamble& preamble)
      : options_(options), sample_(sample), lines_(sample.lines()), width_(sample.width()) {
    layout_.separator = sample.separator();
    layout_.has_cut_angles = sample.has_cut_angles();
    layout_.preamble = preamble;
  }

  TextLayout detect() {
    if (lines_.empty()) return layout_;
    if (layout_.preamble.names.empty()) {
      find_header_and_first_point();
    } else {
      while (first_ < lines_.size() && lines_[first_].is_comment) ++first_;
    }
    for (std::size_t i = first_; i < lines_.size(); ++i) {
      if (!lines_[i].is_comment && lines_[i].numbers >= 2) rows_.push_back(&lines_[i].fields);
    }
    const SampleLine& shown =
        header_ ? lines_[*header_] : lines_[std::min(first_, lines_.size() - 1)];
    try {
      name_columns(shown);
      layout_.columns =
          choose_columns(layout_.names, with_first_value(layout_.names, options_), blank_columns());
      find_angles();
      if (!options_.noise_field.empty()) {
        layout_.columns.push_back(choose_noise_column(layout_.names, options_, layout_.columns));
        layout_.nodata = options_.nodata;
      }
      find_groups();
    } catch (const std::invalid_argument& error) {
      throw LayoutError(shown.number, error.what());
    }
    if (header_) skip_units_row();
    find_z_unit();
    layout_.lines_above = first_ < lines_.size() ? lines_[first_].number : sample_.line_count();
    for (std::size_t i = 0; i < first_; ++i) {
      if (!lines_[i].is_comment && i != header_) ++layout_.title_lines;
    }
    measure_rows();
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
      const bool is_full = std::ranges::count(names, "") == 0;
      const bool is_as_wide = is_full && (names.size() == width_ || names.size() + 1 == width_);
      const int known = count_known_names(names, options_, !is_as_wide || line.is_comment);
      const bool fits = names.size() >= width_ && filled_width(line.fields) <= names.size() &&
                        (names.size() == width_ || width_ == 0 || layout_.separator != ' ');
      if (line.is_comment && (known < 2 || names.size() != width_)) continue;
      if (known < 2 && (!fits || sample_.may_be_point(line) || names.size() < 3)) continue;
      // Prose may speak of "x and y".
      if (!fits && layout_.separator == ' ' &&
          names.size() > std::max(width_ + 1, sample_.widest()))
        continue;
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
      fit_names_to_rows();
    } else {
      names = layout_.preamble.names;
    }
    if (!header_ || names.size() >= 3) names.resize(std::max(names.size(), width_));
    if (names.size() > kMostColumns) {
      throw std::invalid_argument("there are more than " + std::to_string(kMostColumns) +
                                  " columns; write one point on each line");
    }
    if (names.size() < 3) {
      throw std::invalid_argument(
          "expected x, y and z between commas, semicolons, tabs, bars or spaces, but found " +
          in_quotes(as_utf8(unpadded(line.text))));
    }
    // -columns may number a column at the end that most points leave out.
    if (!options_.columns.empty())
      names.resize(std::clamp(sample_.widest(), names.size(), kMostColumns));
  }

  void fit_names_to_rows() {
    Names& names = layout_.names;
    if (names.size() + 1 == width_ && has_row_names()) names.insert(names.begin(), "");
    if (layout_.separator != ' ' || rows_.empty() || names.size() <= sample_.widest()) return;
    constexpr std::array<std::string_view, 7> kOftenEmpty{"d",    "desc",    "description", "code",
                                                          "note", "comment", "remarks"};
    if (names.size() == sample_.widest() + 1 &&
        std::ranges::count(kOftenEmpty, lower_case(names.back())) > 0)
      return;
    // Some names have spaces inside, and nothing shows which.
    if (options_.columns.empty() && width_ > 3) {
      throw std::invalid_argument("the header has " + std::to_string(names.size()) + " words for " +
                                  std::to_string(width_) +
                                  " columns; give -columns with the numbers of x, y and z");
    }
    names.assign(width_, "");
  }

  /// R writes a name before each row, and none in the header above them. Otherwise it is the last
  /// column that has no name.
  bool has_row_names() {
    bool all_are_text = true;
    bool all_rise = true;
    std::size_t previous = 0;
    for (const Fields* row : rows_) {
      const std::optional<std::size_t> number = count_on(row->front());
      all_are_text = all_are_text && !is_number(row->front()) && !starts_as_value(row->front());
      all_rise = all_rise && number && *number > std::exchange(previous, *number);
    }
    const std::string_view line = unpadded(lines_[std::min(first_, lines_.size() - 1)].text);
    if (all_are_text || (line.starts_with('"') &&
                         std::ranges::count(line, '"') < static_cast<std::ptrdiff_t>(2 * width_)))
      return true;
    if (!all_rise || count_on(rows_[0]->front()) != 1) return false;
    if (options_.columns.empty() && previous != rows_.size()) {
      layout_.warning =
          "the first column has no name, and is taken to number the rows; if it does not, give "
          "-columns";
    }
    return true;
  }

  /// Those that hold only missing values and zeros.
  [[nodiscard]] std::vector<std::size_t> blank_columns() const {
    std::vector<std::size_t> blank;
    for (std::size_t i = 0; i < layout_.names.size(); ++i) {
      const auto lacks_it = [&](const Fields* row) {
        return i >= row->size() || is_missing((*row)[i]) ||
               (*row)[i].find_first_not_of("0.,") == std::string_view::npos;
      };
      if (std::ranges::all_of(rows_, lacks_it)) blank.push_back(i);
    }
    return blank;
  }

  /// A hemisphere says which column is the latitude, where no name does.
  void find_angles() {
    std::array<std::optional<std::size_t>, 2> stated;
    for (std::size_t axis = 0; axis < 2; ++axis) {
      const std::size_t column = layout_.columns[axis];
      std::size_t angles = 0;
      for (const Fields* row : rows_) {
        if (column >= row->size() || is_number((*row)[column])) continue;
        const std::optional<Angle> angle = read_angle((*row)[column]);
        if (!angle) continue;
        angles += angle->is_marked ? rows_.size() : 1;
        stated[axis] = angle->axis();
      }
      layout_.is_angle[axis] = 2 * angles > rows_.size();
    }
    const bool is_by_position = options_.columns.empty() && !names_x_and_y(layout_.names);
    if (is_by_position && stated[0] == 1 && stated[1] == 0)
      std::swap(layout_.columns[0], layout_.columns[1]);
  }

  void find_groups() {
    const Names& names = layout_.names;
    const std::vector<std::size_t> more = more_value_columns(names, options_);
    layout_.columns.insert(layout_.columns.end(), more.begin(), more.end());
    layout_.more_values = more.size();
    if (!options_.by_field.empty()) layout_.by = given_column(names, options_.by_field, "-by");
    for (std::size_t i = 0; !layout_.by && layout_.date_field.empty() && i < names.size(); ++i) {
      const auto is_date = [&](const Fields* row) {
        return i < row->size() && !is_number((*row)[i]) &&
               (read_date((*row)[i]) || read_date((*row)[i], DateOrder::kMonthFirst));
      };
      if (std::ranges::count(layout_.columns, i) == 0 &&
          (is_name_for_dates(names[i]) || std::ranges::all_of(rows_, is_date)))
        layout_.date_field = names[i].empty() ? std::to_string(i + 1) : names[i];
    }
  }

  void measure_rows() {
    constexpr std::size_t kRowsPerOddOne = 20;
    const std::size_t last = std::ranges::max(layout_.columns);
    layout_.width = std::max(width_, last + 1);
    layout_.is_numeric.assign(layout_.names.size(), true);
    std::map<std::size_t, std::size_t> tails;
    for (const Fields* row : rows_) {
      ++tails[numbers_after(*row, last)];
      for (std::size_t i = 0; i < std::min(row->size(), layout_.names.size()); ++i) {
        if (!is_number((*row)[i]) && !is_missing((*row)[i])) layout_.is_numeric[i] = false;
      }
    }
    if (tails.empty()) return;
    const auto usual =
        std::ranges::max_element(tails, {}, [](const auto& tail) { return tail.second; });
    layout_.spare_numbers = usual->first;
    const std::size_t odd = rows_.size() - usual->second;
    layout_.is_ragged = (odd > 1 && odd * kRowsPerOddOne > rows_.size()) ||
                        (header_ && layout_.names.size() > width_);
  }

  void skip_units_row() {
    if (first_ >= lines_.size()) return;
    const Fields& fields = lines_[first_].fields;
    const auto is_unit = [&](std::size_t column) {
      return column >= fields.size() ||
             !(starts_as_value(fields[column]) || is_spreadsheet_error(fields[column]));
    };
    if (std::ranges::all_of(layout_.columns, is_unit) && !std::ranges::all_of(fields, is_missing) &&
        lines_[first_].numbers == 0) {
      ++first_;
    }
  }

  void find_z_unit() {
    if (layout_.more_values > 0) return;  // Each column then has its own.
    const std::vector<std::size_t>& columns = layout_.columns;
    layout_.z_metres = metres_in_name(layout_.names[columns[2]]);
    if (layout_.z_metres > 0 || !header_ || *header_ + 1 >= first_) return;
    const SampleLine& line = lines_[*header_ + 1];
    const Names units =
        line.is_comment ? sample_.names_of(line) : Names(line.fields.begin(), line.fields.end());
    // Between spaces, a column with no unit would shift the others.
    if (units.size() <= std::max({columns[0], columns[1], columns[2]}) ||
        (layout_.separator == ' ' && units.size() != layout_.names.size()))
      return;
    // A comment may be prose, such as "accuracy 5 cm".
    if (line.is_comment && units[columns[0]] != units[columns[1]]) return;
    layout_.z_metres = metres_in_name('(' + units[columns[2]] + ')');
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
  std::size_t first_ = 0;            ///< The first point. Both are indices into lines_.
  std::vector<const Fields*> rows_;  ///< The lines from there on that may be points.
  TextLayout layout_;
};

void refuse_binary(std::string_view text) {
  if (text.starts_with("\x1F\x8B") || text.starts_with("PK\3\4") ||
      text.starts_with("\xFD"
                       "7zXZ") ||
      text.starts_with("BZh91AY")) {
    throw LayoutError(0,
                      "this is compressed; unpack it, or give a file named .gz, .xz, .bz2 or .zip");
  }
  // One stray NUL in a note does not make a file binary.
  if (std::ranges::count(text.substr(0, 1024), '\0') > 1 ||
      take_line(text).find('\0') != std::string_view::npos) {
    throw LayoutError(0, "this is neither a format that GDAL reads nor text");
  }
}

}  // namespace

std::size_t numbers_after(const Fields& fields, std::size_t column) {
  std::size_t end = column + 1;
  for (const std::size_t width = filled_width(fields);
       end < width && (is_number(fields[end]) || is_missing(fields[end]));)
    ++end;
  return end - column - 1;
}

TextLayout detect_layout(std::string_view text, const std::string& path,
                         const ReadOptions& options) {
  if (const std::string advice = conversion_advice(text, path); !advice.empty())
    throw LayoutError(0, advice);
  // -columns says that the user knows where the numbers are.
  if (const std::string format = structured_format(text);
      !format.empty() && options.columns.empty()) {
    throw LayoutError(
        0, "this is " + format +
               ", in which nlpum finds no table of points; export them as CSV, LAS or PLY");
  }
  refuse_binary(text);
  const Preamble preamble = read_preamble(text, path);
  const Sample sample(text, options, preamble);
  return Detector(sample, options, preamble).detect();
}

}  // namespace nlpum::plugin

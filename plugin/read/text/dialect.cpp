// SPDX-License-Identifier: MIT
#include "read/text/dialect.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>

#include "read/text/numbers.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

/// What the numbers of one column say about its decimal mark.
struct Evidence {
  int points = 0;  ///< Numbers that need a decimal point.
  int commas = 0;
  std::string_view ambiguous;  ///< An example, such as "1,234".
  bool has_padded = false;     ///< Such as "1,230".
  bool has_small_whole = false;
  bool has_large_whole = false;

  void add(std::string_view field) {
    if (!starts_as_number(field)) return;
    const std::optional<double> with_point = read_number(field, '.');
    const std::optional<double> with_comma = read_number(field, ',');
    if (!with_point || !with_comma) {
      points += with_point ? 1 : 0;
      commas += with_comma ? 1 : 0;
    } else if (*with_point != *with_comma) {
      ambiguous = field;
      has_padded = has_padded || field.ends_with('0');
    } else if (*with_point > 0) {
      (*with_point < 1000 ? has_small_whole : has_large_whole) = true;
    }
  }
};

char other_mark(char mark) { return mark == '.' ? ',' : '.'; }

/// Guesses the decimal mark from the separator and from padding, for a file in which every mark has
/// three digits after it.
char guess_mark(const Evidence& column, const std::vector<Evidence>& all, char separator,
                std::string& warning) {
  const char seen = column.ambiguous.find('.') != std::string_view::npos ? '.' : ',';
  // A program that writes 640 and 1,230 side by side is not padding decimals.
  const bool is_grouped = std::ranges::any_of(all, [](const Evidence& e) {
    return e.has_padded && e.has_small_whole && !e.has_large_whole;
  });
  if (seen == usual_mark(separator) && (!is_grouped || separator == ',' || separator == ' ')) {
    return seen;
  }
  const bool all_have_marks = std::ranges::none_of(
      all, [](const Evidence& e) { return e.has_small_whole || e.has_large_whole; });
  if (!is_grouped && (!all_have_marks || separator == ',')) {
    throw std::invalid_argument(ambiguity_message(column.ambiguous));
  }
  const char mark = is_grouped ? other_mark(seen) : seen;
  warning = in_quotes(column.ambiguous) + " was read as " +
            to_text(read_number(column.ambiguous, mark).value_or(0)) +
            "; if that is wrong, give -decimal " + (mark == '.' ? "comma" : "point");
  return mark;
}

/// Of a line that was cut at its spaces. Commas would cut "1,5 2,5 3,5" into four.
bool has_commas_inside_numbers(const Fields& fields) {
  int values = 0;
  bool has_comma = false;
  for (const std::string_view field : fields) {
    if (field.starts_with(',') || field.ends_with(',')) continue;
    if (!is_number(field) && !is_missing(field)) continue;
    ++values;
    has_comma = has_comma || field.find(',') != std::string_view::npos;
  }
  return values >= 3 && has_comma;
}

}  // namespace

char detect_separator(const std::vector<std::string_view>& lines) {
  // The later ones also turn up inside the fields of the earlier ones.
  constexpr std::array kSeparators{';', '|', '\t', ',', ' '};
  std::array<std::size_t, kSeparators.size()> votes{};
  const auto is_numeric = [](std::string_view f) { return starts_as_value(f) || is_missing(f); };
  Fields fields;
  for (const std::string_view line : lines) {
    split_fields(line, ' ', fields);
    const bool is_spaced = has_commas_inside_numbers(fields);
    for (std::size_t i = 0; i < kSeparators.size(); ++i) {
      if (kSeparators[i] == ',' && is_spaced) continue;
      split_fields(line, kSeparators[i], fields);
      if (std::ranges::count_if(fields, is_numeric) >= 2 && filled_width(fields) >= 2 &&
          fields.size() >= 3) {
        ++votes[i];
      }
    }
  }
  const std::size_t most = std::ranges::max(votes);
  for (std::size_t i = 0; i < kSeparators.size(); ++i) {
    if (2 * votes[i] > most) return kSeparators[i];
  }
  for (const char separator : kSeparators) {
    if (!lines.empty() && lines.back().find(separator) != std::string_view::npos) return separator;
  }
  return ' ';
}

std::vector<char> detect_marks(const std::vector<Fields>& rows,
                               const std::vector<std::size_t>& columns, char separator,
                               std::string& warning) {
  std::vector<Evidence> evidence(columns.size());
  int points = 0;
  int commas = 0;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    for (const Fields& row : rows) {
      if (columns[i] < row.size()) evidence[i].add(row[columns[i]]);
    }
    points += evidence[i].points;
    commas += evidence[i].commas;
  }
  std::vector<char> marks;
  for (const Evidence& column : evidence) {
    if (column.points + column.commas > 0) {
      marks.push_back(column.commas > column.points ? ',' : '.');
    } else if (points != commas && (points == 0 || commas == 0)) {
      marks.push_back(commas > 0 ? ',' : '.');
    } else if (column.ambiguous.empty()) {
      marks.push_back(0);
    } else {
      marks.push_back(guess_mark(column, evidence, separator, warning));
    }
  }
  return marks;
}

bool is_ambiguous(std::string_view field) {
  Evidence evidence;
  evidence.add(field);
  return !evidence.ambiguous.empty();
}

std::string ambiguity_message(std::string_view field) {
  return in_quotes(field) +
         " may have a decimal mark or a thousands separator; give -decimal point or -decimal comma";
}

}  // namespace nlpum::plugin

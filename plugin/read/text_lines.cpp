// SPDX-License-Identifier: MIT
#include "read/text_lines.hpp"

#include <cmath>
#include <stdexcept>

#include "read/block_reader.hpp"
#include "support/number.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

/// Reads a line of nothing but finite numbers in one pass, and returns the start of the next line.
/// Any other line gives null. The '\n' that ends the block stops every loop here.
const char* scan_plain_line(const char* at, const char* end, char separator,
                            std::vector<double>& numbers) {
  const char tab = separator == '\t' ? ' ' : '\t';
  const auto skip_padding = [&] {
    while (*at == ' ' || *at == tab) ++at;
  };
  for (double& number : numbers) {
    const char* previous_end = at;
    skip_padding();
    if (&number != numbers.data()) {
      if (separator == ' ' ? at == previous_end : *at++ != separator) return nullptr;
      skip_padding();
    }
    at = scan_number(at, end, number);
    if (at == nullptr || !std::isfinite(number)) return nullptr;
  }
  skip_padding();
  if (*at == '\r') ++at;
  return *at == '\n' ? at + 1 : nullptr;
}

double read_field(std::string_view field, std::size_t axis) {
  const std::optional<double> number = to_number(field);
  if (number && std::isfinite(*number)) return *number;
  if (axis == 2 && (field.empty() || (number && std::isnan(*number)))) return NAN;
  throw std::invalid_argument(std::string(1, "xyz"[axis]) + " is " + in_quotes(field) +
                              ", not a finite number");
}

/// Decides on every line that the quick scan turns down.
void parse_any_line(std::string_view line, const TextLayout& layout,
                    std::vector<std::string_view>& fields, ParsedLines& parsed) {
  if (trimmed(line).empty()) return;
  split_fields(line, layout.separator, fields);
  if (fields.size() != layout.column_count) {
    throw std::invalid_argument("expected " + std::to_string(layout.column_count) +
                                " columns but found " + std::to_string(fields.size()) + " in " +
                                in_quotes(trimmed(line)));
  }
  const auto [x, y, z] = layout.columns;
  const Point point{read_field(fields[x], 0), read_field(fields[y], 1), read_field(fields[z], 2)};
  if (std::isnan(point.z)) {
    ++parsed.without_value;
  } else {
    parsed.points.push_back(point);
  }
}

}  // namespace

void parse_lines(std::string_view block, const TextLayout& layout, ParsedLines& parsed) {
  parsed.points.clear();
  parsed.good_lines = 0;
  parsed.without_value = 0;
  parsed.error.clear();
  if (!block.empty() && block.back() != '\n') {
    parsed.error = "the line is longer than " + std::to_string(BlockReader::kBlockBytes >> 10) +
                   " KiB; end each point with a line feed";
    return;
  }

  std::vector<double> numbers(layout.column_count);
  std::vector<std::string_view> fields;
  const auto [x, y, z] = layout.columns;
  const char* const end = block.data() + block.size();
  for (const char* at = block.data(); at != end; ++parsed.good_lines) {
    if (const char* next = scan_plain_line(at, end, layout.separator, numbers)) {
      parsed.points.push_back({numbers[x], numbers[y], numbers[z]});
      at = next;
      continue;
    }
    const std::string_view rest(at, end - at);
    const std::string_view line = rest.substr(0, rest.find('\n'));
    try {
      parse_any_line(line, layout, fields, parsed);
    } catch (const std::invalid_argument& error) {
      parsed.error = std::string(error.what()) + "; correct or remove the line";
      return;
    }
    at += line.size() + 1;
  }
}

}  // namespace nlpum::plugin

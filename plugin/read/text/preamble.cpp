// SPDX-License-Identifier: MIT
#include "read/text/preamble.hpp"

#include <algorithm>
#include <charconv>

#include "read/text/fields.hpp"
#include "read/text/numbers.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {

std::optional<std::size_t> count_on(std::string_view line) {
  line = unpadded(line);
  // A spreadsheet pads the line to the table's width.
  line = line.substr(0, line.find_last_not_of(",; \t") + 1);
  std::size_t count = 0;
  const auto [end, error] = std::from_chars(line.data(), line.data() + line.size(), count);
  return error == std::errc() && end == line.data() + line.size() ? std::optional(count)
                                                                  : std::nullopt;
}

Preamble read_preamble(std::string_view text, const std::string& path) {
  for (const auto read :
       {petrel_preamble, zmap_preamble, pcd_preamble, gslib_preamble, geosoft_preamble}) {
    if (std::optional<Preamble> preamble = read(text)) return *preamble;
  }
  std::string_view line;
  while (!text.empty() && (unpadded(line).empty() || is_comment(line))) line = take_line(text);
  Preamble preamble{.has_count_lines = count_on(line).has_value()};
  if (preamble.has_count_lines)
    preamble.is_marker = [](std::string_view one) { return count_on(one).has_value(); };
  const std::string name = lower_case(path);
  const bool is_pts = name.ends_with(".pts") || name.find(".pts.") != std::string::npos;
  if (is_pts && preamble.has_count_lines && starts_as_number(unpadded(take_line(text))))
    preamble.names = {"x", "y", "z"};
  return preamble;
}

std::string structured_format(std::string_view text) {
  text = without_byte_order_mark(text);
  text.remove_prefix(std::min(text.find_first_not_of(" \t\r\n"), text.size()));
  const std::string start = lower_case(text.substr(0, 4096));
  const auto holds = [&](std::string_view part) { return start.find(part) != std::string::npos; };
  const auto has_line = [&](const std::string& part) {
    return start.starts_with(part) || holds('\n' + part);
  };
  if (start.starts_with("<") && holds("<html")) return "HTML";
  if (start.starts_with("<?xml") || (start.starts_with("<") && (holds("</") || holds("/>"))))
    return "XML";
  const std::size_t second = start.find_first_not_of(" \t\r\n", 1);
  const char next = second == std::string::npos ? ' ' : start[second];
  if ((start.starts_with("{") && next == '"') ||
      (start.starts_with("[") && (next == '{' || next == '[')))
    return "JSON";
  if (start.starts_with("{\\rtf")) return "RTF";
  if (start.starts_with("%pdf")) return "PDF";
  if (start.starts_with("astm-e57")) return "E57";
  if (start.starts_with("# vtk datafile")) return "VTK";
  if (start.starts_with("gocad ")) return "GOCAD";
  if (start.starts_with("solid") && holds("facet normal")) return "STL";
  if (start.starts_with("off\n") || start.starts_with("off\r")) return "OFF";
  if (has_line("fields ") && has_line("data binary")) return "binary PCD";
  if (has_line("~v") && holds("vers")) return "a LAS well log";
  if (has_line("v ") && holds("\nv ") &&
      (has_line("f ") || has_line("vn ") || has_line("mtllib ") || has_line("o ")))
    return "Wavefront OBJ";
  return {};
}

}  // namespace nlpum::plugin

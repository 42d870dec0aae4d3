// SPDX-License-Identifier: MIT
#include "read/text/foreign_formats.hpp"

#include <cpl_string.h>

#include <algorithm>
#include <array>

#include "read/text/fields.hpp"
#include "read/text/preamble.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

/// A format is known by its signature or, if it has none and is binary, by its extension.
struct UnreadFormat {
  std::string_view name;
  std::string_view signature;
  std::size_t offset;
  std::string_view extension;
  std::string_view cure;  ///< @ stands for the file.
};

constexpr std::string_view kByPdal = "convert it with PDAL: pdal translate @ points.laz";
constexpr std::string_view kByMblist =
    "convert it with MB-System: mblist -I @ -MA -OXYZ > soundings.xyz";
constexpr std::string_view kByReCap = "export it from ReCap as PTS";

constexpr std::array kUnreadFormats{
    UnreadFormat{"E57", "ASTM-E57", 0, "", kByPdal},
    UnreadFormat{"BPF", "BPF!", 0, "", kByPdal},
    UnreadFormat{"GSF", "GSF-v", 8, "gsf",
                 "convert it with MB-System: mblist -F 121 -I @ -MA -OXYZ > soundings.xyz"},
    UnreadFormat{"Kongsberg ALL", "", 0, "all", kByMblist},
    UnreadFormat{"Kongsberg KMALL", "", 0, "kmall", kByMblist},
    UnreadFormat{"Reson 7k", "", 0, "s7k", kByMblist},
    UnreadFormat{"Garmin FIT", ".FIT", 8, "",
                 "convert it with GPSBabel: gpsbabel -i garmin_fit -f @ -o gpx,garminextensions -F "
                 "track.gpx"},
    UnreadFormat{"DWG", "", 0, "dwg", "convert it with LibreDWG: dwg2dxf @"},
    UnreadFormat{"binary DXF", "AutoCAD Binary DXF", 0, "",
                 "save it as ASCII DXF, or use GDAL 3.12 or later"},
    UnreadFormat{"a ReCap scan", "", 0, "rcs", kByReCap},
    UnreadFormat{"a ReCap project", "", 0, "rcp", kByReCap}};

std::string advice_on(std::string_view name, std::string_view cure, const std::string& path) {
  return "this is " + std::string(name) + ", which nlpum does not read; " +
         CPLString(std::string(cure)).replaceAll('@', path);
}

}  // namespace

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
  if (start.starts_with("# vtk datafile")) return "VTK";
  if (start.starts_with("gocad ")) return "GOCAD";
  if (start.starts_with("solid") && holds("facet normal")) return "STL";
  if (start.starts_with("off\n") || start.starts_with("off\r")) return "OFF";
  if (has_line("~v") && holds("vers")) return "a LAS well log";
  if (has_line("v ") && holds("\nv ") &&
      (has_line("f ") || has_line("vn ") || has_line("mtllib ") || has_line("o ")))
    return "Wavefront OBJ";
  return {};
}

std::string format_needing_file(std::string_view text) {
  const std::string_view first = take_line(text);
  if (first.starts_with('$') && first.find(',') == 6) return "NMEA";
  return count_on(first) && count_on(take_line(text)) ? "PTX" : "";
}

std::string conversion_advice(std::string_view start, const std::string& path) {
  start = start.substr(0, 4096);
  const auto holds = [&](std::string_view part) {
    return start.find(part) != std::string_view::npos;
  };
  const bool is_binary = holds({"\0", 1});
  for (const UnreadFormat& format : kUnreadFormats) {
    const bool is_signed = !format.signature.empty() && start.size() > format.offset &&
                           start.substr(format.offset).starts_with(format.signature);
    const bool is_named = !format.extension.empty() && extension_of(path) == format.extension;
    if (is_signed || (is_binary && is_named)) return advice_on(format.name, format.cure, path);
  }
  if (holds("FIELDS ") && holds("\nDATA binary")) return advice_on("binary PCD", kByPdal, path);
  return {};
}

}  // namespace nlpum::plugin

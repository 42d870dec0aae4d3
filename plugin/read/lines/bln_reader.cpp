// SPDX-License-Identifier: MIT
#include <cpl_conv.h>
#include <cpl_string.h>
#include <cpl_vsi.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <stdexcept>

#include "read/lines/line_file.hpp"
#include "support/gdal.hpp"
#include "support/text.hpp"

// Each line of the map is a header, "COUNT[,FLAG[,NAME]]", and then COUNT rows of "X,Y[,Z]".
namespace nlpum::plugin {
namespace {

constexpr int kLongestRow = 4096;
constexpr double kMostVertices = 1e9;

/// The finite numbers that the row starts with.
std::vector<double> leading_numbers(const std::string& row) {
  const CPLStringList words(CSLTokenizeString2(row.c_str(), ", \t", 0));
  std::vector<double> numbers;
  for (int i = 0; i < words.size(); ++i) {
    const std::optional<double> number = to_number(words[i]);
    if (!number || !std::isfinite(*number)) break;
    numbers.push_back(*number);
  }
  return numbers;
}

int field_count(const std::string& row) {
  return CPLStringList(CSLTokenizeString2(row.c_str(), ", \t", 0)).size();
}

/// The flag is checked so that a wrong count does not turn a vertex into a header.
bool is_header(const std::vector<double>& numbers) {
  if (numbers.empty() || (numbers.size() > 1 && numbers[1] != 0 && numbers[1] != 1)) return false;
  return numbers[0] >= 2 && numbers[0] <= kMostVertices && numbers[0] == std::floor(numbers[0]);
}

/// An empty field would move the later ones into the wrong columns.
bool skips_a_field(std::string row) {
  std::erase_if(row, [](char letter) { return letter == ' ' || letter == '\t'; });
  row.erase(row.find_last_not_of(',') + 1);
  return row.starts_with(',') || row.find(",,") != std::string::npos;
}

}  // namespace

LineFile read_bln(const std::string& path, bool needs_z) {
  VSIStatBufL status;
  const bool is_file = VSIStatL(path.c_str(), &status) == 0 && !VSI_ISDIR(status.st_mode);
  const std::unique_ptr<VSILFILE, decltype(&VSIFCloseL)> file(
      is_file ? VSIFOpenL(path.c_str(), "rb") : nullptr, VSIFCloseL);
  if (!file) throw std::runtime_error("cannot open " + path + "; check the name");

  LineFile found;
  std::size_t missing = 0;  // Vertices that the last header promised.
  std::size_t number = 0;
  const auto place = [&] { return path + ", line " + std::to_string(number); };
  const ErrorTrap trap;
  while (const char* text = CPLReadLine2L(file.get(), kLongestRow, nullptr)) {
    const std::string row(++number == 1 ? without_byte_order_mark(text) : text);
    if (trimmed(row).empty()) continue;
    const std::vector<double> numbers = leading_numbers(row);
    if (missing == 0) {
      if (!is_header(numbers)) {
        throw std::runtime_error(place() + ": " + in_quotes(row) + " is no header; give a count " +
                                 "of 2 vertices or more and 0 or 1, or correct the last count");
      }
      missing = static_cast<std::size_t>(numbers[0]);
      found.lines.emplace_back();
      found.places.push_back(place());
      continue;
    }
    // A line's first vertex tells whether it has heights.
    Line& line = found.lines.back();
    const bool has_z = needs_z && (line.empty() ? field_count(row) > 2 : !std::isnan(line[0].z));
    if (numbers.size() < (has_z ? 3U : 2U) || skips_a_field(row) ||
        (needs_z && !has_z && field_count(row) > 2)) {
      throw std::runtime_error(place() + ": " + in_quotes(row) + " is no vertex; give " +
                               (has_z ? "x, y and z" : "x and y"));
    }
    line.push_back({numbers[0], numbers[1], has_z ? numbers[2] : needs_z ? NAN : 0});
    --missing;
  }
  trap.check("cannot read " + path + " past line " + std::to_string(number));
  if (missing > 0) {
    throw std::runtime_error(place() + ": the file ends, with vertices still to come: " +
                             std::to_string(missing) + "; correct the last header's count");
  }
  return found;
}

}  // namespace nlpum::plugin

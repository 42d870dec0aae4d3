// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace nlpum::plugin {

/// The most columns that a preamble may name. It must also fit in the file's first block of text.
constexpr std::size_t kMostNamedColumns = 1000;

/// What a format says above its table, where that is not one row of names.
struct Preamble {
  std::size_t lines = 0;  ///< So many at the start are no part of the table.
  std::vector<std::string> names{};
  std::optional<double> null_value{};  ///< Stands for a missing number.
  /// If it is set, the lines for which it holds are neither points nor errors.
  bool (*is_marker)(std::string_view line) = nullptr;
  bool has_count_lines = false;  ///< Whether a line with one whole number counts the points below.
};

/// Each takes the start of a file, and gives nothing unless it is of that format.
std::optional<Preamble> geosoft_preamble(std::string_view text);
std::optional<Preamble> gslib_preamble(std::string_view text);
std::optional<Preamble> pcd_preamble(std::string_view text);
std::optional<Preamble> petrel_preamble(std::string_view text);
std::optional<Preamble> zmap_preamble(std::string_view text);

/// Tries those, and then looks for a count of points, as PTS files start with. `path` tells PTS,
/// whose first three columns are x, y and z.
Preamble read_preamble(std::string_view text, const std::string& path);

/// The number on a line that holds one whole number and nothing else.
std::optional<std::size_t> count_on(std::string_view line);

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
// Degrees, minutes and seconds.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

namespace nlpum::plugin {

struct Angle {
  double degrees = 0;      ///< Negative to the south and west.
  char hemisphere = 0;     ///< N, S, E or W, or 0 if none is given.
  bool is_marked = false;  ///< By a degree sign, or by a hemisphere on more than one number.

  /// 0 for a longitude and 1 for a latitude.
  [[nodiscard]] std::optional<std::size_t> axis() const {
    if (hemisphere == 0) return std::nullopt;
    return hemisphere == 'N' || hemisphere == 'S' ? 1 : 0;
  }
};

/// Reads spellings such as 12°34'56.7"N, N 12 34.945, 12d34m56sS, -12:34:56.7 and 12.582W. Minutes
/// and seconds must be below 60 or rounded up to it, and only the last number may have decimals.
std::optional<Angle> read_angle(std::string_view field);

/// In a line that was cut at its spaces, makes one field of each angle that was cut too.
void join_angles(std::vector<std::string_view>& fields);

}  // namespace nlpum::plugin

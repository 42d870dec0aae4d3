// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "cloud/point_batch.hpp"

namespace nlpum::plugin {

/// How a source's points fall into groups that each get bands of their own: one for each label,
/// which is a value of -by or a time of a series, and within that one for each column of -zfield.
///
/// A point's GroupId is that of its label, plus the place of its column. A label's id depends on
/// nothing but its text, so threads and workers agree on it.
struct Grouping {
  static constexpr GroupId kMostColumns = 1 << 16;

  std::vector<std::string> labels;   ///< Sorted as text. Empty without -by or a series.
  std::vector<std::string> columns;  ///< Empty unless -zfield lists several.
  std::vector<std::string> units;    ///< Of each of those, or an empty name.
  std::string date_field;            ///< One that -by could name, if that was not given.

  [[nodiscard]] bool exists() const { return !labels.empty() || !columns.empty(); }

  static GroupId id_of(std::string_view label);

  /// Returns its id. Throws std::runtime_error if no raster could have so many bands.
  GroupId add_label(std::string_view label);

  /// Takes in the labels of the next split or source.
  void add(const Grouping& next);
};

}  // namespace nlpum::plugin

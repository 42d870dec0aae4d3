// SPDX-License-Identifier: MIT
#pragma once

#include <string>

#include "support/crs.hpp"

namespace nlpum::plugin {

/// What a source says of its units.
struct SourceUnits {
  Units declared;
  double crs_metres = 0;  ///< The unit of x and y. It is 1 in degrees, and 0 with no CRS.
  bool is_geographic = false;
};

/// `given_wkt` is the CRS of -s_srs, which overrides the source's own, or is empty.
SourceUnits source_units(const std::string& own_wkt, const Units& own,
                         const std::string& given_wkt = "");

/// Decides the unit of each source's heights, and the one that all are converted to.
///
/// Heights with no declared unit have that of their source's x and y, whatever CRS the points are
/// then moved to. But sources with the same x and y are taken to come from one survey, so there
/// they have the unit that the first declares.
struct HeightUnits {
  Units target;  ///< Of the vertical part of -t_srs.
  Units first;   ///< Of the first source and its like. It has no name unless one is declared.
  double first_crs_metres = 0;

  /// Call it for the sources in their order.
  void note(const SourceUnits& source);
  [[nodiscard]] Units of(const SourceUnits& source) const;
  [[nodiscard]] Units common() const;

 private:
  [[nodiscard]] bool is_like_first(const SourceUnits& source) const;
};

}  // namespace nlpum::plugin

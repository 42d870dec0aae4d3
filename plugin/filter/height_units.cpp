// SPDX-License-Identifier: MIT
#include "filter/height_units.hpp"

#include <cmath>

namespace nlpum::plugin {

SourceUnits source_units(const std::string& own_wkt, const Units& own,
                         const std::string& given_wkt) {
  SourceUnits units{vertical_units(given_wkt)};
  if (units.declared.z_name.empty())
    units.declared = own.z_name.empty() ? vertical_units(own_wkt) : own;
  units.declared.xy_metres = own.xy_metres;
  const std::string& wkt = given_wkt.empty() ? own_wkt : given_wkt;
  if (wkt.empty()) return units;
  const Crs crs = crs_of_wkt(wkt);
  units.is_geographic = OSRIsGeographic(crs.get()) != 0;
  units.crs_metres = units.is_geographic ? 1 : OSRGetLinearUnits(crs.get(), nullptr);
  return units;
}

bool HeightUnits::is_like_first(const SourceUnits& source) const {
  // Degrees say nothing of the heights.
  if (source.crs_metres == 0 || (source.is_geographic && source.declared.z_name.empty()))
    return true;
  return is_same_length(source.crs_metres, first_crs_metres);
}

void HeightUnits::note(const SourceUnits& source) {
  const double xy_metres = first.xy_metres > 0 ? first.xy_metres : source.declared.xy_metres;
  if (first_crs_metres == 0) first_crs_metres = source.crs_metres;
  if (first.z_name.empty() && !source.declared.z_name.empty()) {
    const bool is_of_first = is_like_first(source) || source.declared.z_metres == 0;
    first = is_of_first ? source.declared : units_of_length(first_crs_metres);
  } else if (first.z_name.empty() && !is_like_first(source)) {
    first = units_of_length(first_crs_metres);
  }
  first.xy_metres = xy_metres;
}

Units HeightUnits::of(const SourceUnits& source) const {
  if (!source.declared.z_name.empty()) return source.declared;
  if (!is_like_first(source)) return units_of_length(source.crs_metres);
  return first.z_name.empty() ? units_of_length(first_crs_metres) : first;
}

Units HeightUnits::common() const {
  Units units = target.z_name.empty() ? first : target;
  if (units.z_name.empty()) units.z_metres = first_crs_metres;
  units.xy_metres = first.xy_metres;
  return units;
}

}  // namespace nlpum::plugin

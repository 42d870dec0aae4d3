// SPDX-License-Identifier: MIT
// The words that name x, y and z, in the major languages.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace nlpum::plugin {

/// How surely a column's name stands for an axis. A surer one wins.
enum Likeness {
  kNotAxis,
  kStartsAsAxis,  ///< As "z_error" does. It counts only among three columns.
  kHoldsLetter,   ///< "Local_N" beside "Local_E", "nlat" beside "elon", or "gps_z".
  kHoldsWord,     ///< "GPS_Lat" or "decimalLatitude".
  kRareName,      ///< "Norte" or "широта".
  kBareLetter,    ///< "e", "n" and "h", which mean other things too.
  kUsualName,
};

/// Axes count from 0 for x. A name that says north is never x, even if it is "X (north)".
Likeness likeness(const std::vector<std::string>& header, std::size_t column, std::size_t axis);

/// Whether the first word of the name, units aside, is one for the axis.
bool starts_as_axis(const std::string& name, std::size_t axis);

/// Whether both names hold words for longitude or latitude.
bool names_angles(const std::string& x, const std::string& y);

/// Such as "m" or "ppm".
bool is_unit_word(std::string_view word);

/// The length in metres of the unit that a column's name states, as "Top (ft)" and "elev_m" do. It
/// is 0 for any other name, such as "wind (m/s)" or "dem_10m".
double metres_in_name(const std::string& name);

/// Such as "REAL".
bool is_type_word(std::string_view word);

/// Whether `name` is `bare` with a type before it or a unit after it, as "real top m" is "top".
/// Both are folded().
bool is_labelled_form(const std::string& name, const std::string& bare);

/// In lower case, for Latin-1 and Cyrillic letters too.
std::string folded(std::string_view name);

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#pragma once

#include <ogr_api.h>
#include <ogr_srs_api.h>

#include <array>
#include <memory>
#include <string>

namespace nlpum::plugin {

using Crs = std::unique_ptr<void, decltype(&OSRRelease)>;

/// Its x is east, whatever order the definition has. Throws if the WKT is unusable.
Crs crs_of_wkt(const std::string& wkt);

/// The WKT of a source's CRS. It is empty if there is none, or only a placeholder such as
/// GeoPackage's "Undefined" ones.
std::string source_crs(OGRSpatialReferenceH crs);
std::string layer_crs(OGRLayerH layer);

/// Whether a source's axis mapping says that it stores northing or latitude first.
bool has_swapped_axes(OGRSpatialReferenceH crs);

/// The units that a source declares.
struct Units {
  std::string z_name{};  ///< Empty if it declares none. It need not be a length.
  double z_metres = 0;   ///< 0 unless it is a known length, or the CRS implies one.
  double xy_metres = 0;  ///< For a source that has units but no CRS. Otherwise 0.

  bool operator==(const Units&) const = default;
};

/// Whether two lengths are one unit. The two feet count as one.
bool is_same_length(double first, double second);
/// The unit of z that has this name, such as "ft".
Units units_named(const std::string& name);

/// The unit of z that has this length. Both fields are empty if no usual unit has.
Units units_of_length(double metres);

/// The unit of z that has this EPSG code, if it is a usual one.
Units units_of_code(int code);

/// The unit of the vertical part of a CRS, if it has one.
Units vertical_units(const std::string& wkt);

/// The same CRS, with its vertical part in the given unit if it has such a part. A part that says
/// nothing but the unit is left to the band.
std::string with_vertical_unit(const std::string& wkt, const Units& units);

/// As LAS demands it: WKT 1, where the CRS can be written so. It gains a vertical part if that is
/// needed to state the unit of z.
std::string wkt_for_las(const std::string& wkt, const Units& units);

/// How x, y and z relate to the ground, which slope and aspect need to know.
struct Axes {
  double z_scale = 1;                 ///< Turns z into the unit that the core measures x and y in.
  std::array<double, 2> x_way{1, 0};  ///< The eastward and northward parts of the x axis.
  std::array<double, 2> y_way{0, 1};
  bool z_is_depth = false;
  double metres = 1;  ///< The length of that unit, if it is known.

  /// Takes a direction from the y axis towards the x axis, and gives it clockwise from north.
  [[nodiscard]] double true_aspect(double degrees) const;
};

Axes axes_of(const std::string& wkt, const Units& units, bool geographic);

}  // namespace nlpum::plugin

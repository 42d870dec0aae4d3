// SPDX-License-Identifier: MIT
#pragma once

#include <span>
#include <string>
#include <vector>

#include "cloud/point_batch.hpp"
#include "options/request.hpp"

namespace nlpum::plugin {

/// The WKT of a flag's CRS, or nothing if the flag was not given. What it throws names the flag.
std::string crs_of_flag(const std::string& flag, const std::string& description);

/// Whether x and y are longitude and latitude in degrees. False for empty WKT.
bool is_in_degrees(const std::string& wkt);

/// What a Reprojection did.
struct ReprojectionStats {
  std::string route;    ///< Empty if the two CRSs are the same on the plane.
  std::string warning;  ///< A warning about the heights, or empty.
  std::size_t failed = 0;

  /// Adds what the same Reprojection did to another batch.
  void add(const ReprojectionStats& next) {
    *this = {next.route, next.warning, failed + next.failed};
  }

  /// Warns, and adds to the notes.
  void publish(const std::string& name, std::vector<std::string>& notes) const;
};

/// Moves x and y from one CRS to another, if they differ. Values are left as they are. A point with
/// no place there is an error, unless failures are skipped.
struct Reprojection {
  std::string name;  ///< Of the points, for messages.
  std::string from_wkt;
  std::string to_wkt;
  bool skip_failures = false;

  ReprojectionStats operator()(PointBatch& batch, int threads) const;
};

/// A box in the other CRS that holds each box. It is infinite where that cannot be told.
std::vector<Rectangle> reproject_boxes(const std::string& from_wkt, const std::string& to_wkt,
                                       std::span<const Rectangle> boxes);

/// Reprojects the vertices of lines or polygons. A vertex that fails is an error.
void reproject(const std::string& name, const std::string& from_wkt, const std::string& to_wkt,
               PointBatch& vertices);

}  // namespace nlpum::plugin

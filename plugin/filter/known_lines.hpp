// SPDX-License-Identifier: MIT
#pragma once

#include <string>

#include "cloud/cloud.hpp"
#include "filter/height_units.hpp"
#include "nlpum/options.hpp"
#include "options/request.hpp"
#include "read/lines/line_file.hpp"

namespace nlpum::plugin {

/// The lines that can only be used once there is a surface.
struct Guides {
  std::vector<Line> creases;  ///< The breaklines that have no heights.
  LineFile streams;
  LineFile channels;
  adaptive::Box surveyed;  ///< The box round the points.
};

/// The lines of -faults, -breaklines, -streams and -channels. They are read before the points, so
/// that a bad file is refused before the wait.
class KnownLines {
 public:
  explicit KnownLines(const Request& request);

  /// Adds the lines to `options`, in the CRS, the range of longitudes and the unit of the cloud.
  /// Returns those that it has no place for.
  Guides add_to(Options& options, const Cloud& cloud, const std::string& crs_wkt,
                HeightUnits units) const;

 private:
  ReadOptions read_;
  std::string faults_path_;
  std::string breaklines_path_;
  std::string streams_path_;
  std::string channels_path_;
  LineFile faults_;
  LineFile breaklines_;
  LineFile streams_;
  LineFile channels_;
};

/// What lines must be brought into, to lie among a cloud's points.
struct CloudFrame {
  adaptive::Box box;
  bool geographic = false;
  std::string crs_wkt;
  HeightUnits units;
};

/// The lines of a file in the CRS, the range of longitudes and the unit of a cloud.
std::vector<Line> place_with_heights(const std::string& path, const LineFile& file,
                                     ReadOptions options, CloudFrame frame);

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#pragma once

#include <string>

#include "cloud/cloud.hpp"
#include "filter/height_units.hpp"
#include "nlpum/options.hpp"
#include "options/request.hpp"
#include "read/lines/line_file.hpp"

namespace nlpum::plugin {

/// The lines of -faults and -breaklines. They are read before the points, so that a bad file is
/// refused before the wait.
class KnownLines {
 public:
  /// An empty path gives no lines.
  KnownLines(std::string faults_path, std::string breaklines_path, const ReadOptions& options);

  /// Adds the lines to `options`, in the CRS, the range of longitudes and the unit of the cloud.
  void add_to(Options& options, const Cloud& cloud, const std::string& crs_wkt,
              HeightUnits units) const;

 private:
  ReadOptions read_;
  std::string faults_path_;
  std::string breaklines_path_;
  LineFile faults_;
  LineFile breaklines_;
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

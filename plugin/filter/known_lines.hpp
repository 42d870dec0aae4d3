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

}  // namespace nlpum::plugin

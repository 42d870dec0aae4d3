// SPDX-License-Identifier: MIT
#pragma once

#include <span>
#include <string>

#include "lines/line_file.hpp"
#include "nlpum/options.hpp"
#include "options/request.hpp"

namespace nlpum::plugin {

/// The lines of -faults and -breaklines. They are read before the points, so that a bad file is
/// refused before the wait.
class Guides {
 public:
  explicit Guides(const Request& request);

  /// Adds the lines to `options`, in the CRS and the range of longitudes that the points have.
  void add_to(Options& options, std::span<const Point> points, const std::string& crs_wkt) const;

 private:
  std::string faults_path_;
  std::string breaklines_path_;
  LineFile faults_;
  LineFile breaklines_;
};

}  // namespace nlpum::plugin

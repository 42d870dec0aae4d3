// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <vector>

#include "read/area.hpp"
#include "read/source.hpp"

namespace nlpum::plugin {

/// Makes one cloud for each band from any number of sources.
///
/// Between the readers and the core, points are dropped only by add(), for a sentinel, a failed
/// reprojection or the clip area, by settle_repeats(), and as outliers. Their order never changes.
class Gatherer {
 public:
  /// `label_wkt` is the CRS of -a_srs, if any. Throws if a CRS or the clip area is bad.
  Gatherer(const ReadJob& job, std::string label_wkt);

  /// Nothing outside this box of the next source's own coordinates is wanted.
  [[nodiscard]] std::optional<Rectangle> wanted() const;

  /// Screens, reprojects, clips and scales one source's bands, and warns of what was skipped.
  void add(const std::string& path, std::vector<PointCloud> bands);

  /// The bands, each with the raster's CRS. Throws if one has no point.
  std::vector<PointCloud> finish();

 private:
  void settle_crs(const std::string& name, PointCloud& cloud);
  void clip(PointCloud& cloud) const;
  [[nodiscard]] const std::string& raster_wkt() const {
    return label_wkt_.empty() ? common_wkt_ : label_wkt_;
  }

  ReadJob job_;
  std::string label_wkt_;
  std::string source_wkt_;
  std::string common_wkt_;  ///< Of -t_srs, or else of the first source that has a CRS.
  Area area_;
  std::vector<std::string> paths_;
  std::vector<std::string> without_crs_;
  std::vector<std::vector<PointCloud>> parts_;  ///< By band, and then by source.
};

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <vector>

#include "cloud/cloud_builder.hpp"
#include "filter/point_filter.hpp"

namespace nlpum::plugin {

/// One band's points from all the sources, in the raster's CRS.
struct LayerPoints {
  Cloud cloud;
  std::string crs_wkt;
  std::string name;                ///< Of the layer.
  std::vector<std::string> notes;  ///< What the readers did, for the report.
  std::size_t skipped = 0;         ///< Records that had no usable position or value.
  std::optional<Grid> grid;        ///< The cells of a raster whose centres are all the points.
};

/// Makes one cloud for each band from any number of sources, and warns of what they skip.
class CloudLoader {
 public:
  /// The job is the pattern for each source. With no workspace, all points are held in memory.
  CloudLoader(ReadJob job, std::string label_wkt, std::shared_ptr<Workspace> workspace);

  /// The job's dataset, if it has one, stands for the first. An executor shares the reading.
  void read(const std::vector<std::string>& paths);

  /// Takes points that no reader gave.
  void add(const std::string& name, SourcePoints cloud);

  /// Throws if a band has no point.
  std::vector<LayerPoints> finish();

 private:
  void read_alone(const std::vector<std::string>& paths);
  void close_source(const std::string& path, std::vector<FilterStats> band_stats);

  ReadJob job_;
  PointFilter filter_;
  std::shared_ptr<Workspace> workspace_;
  std::vector<CloudBuilder> builders_;
  std::vector<LayerPoints> bands_;
  std::vector<std::string> paths_;
  std::vector<std::string> without_crs_;
};

}  // namespace nlpum::plugin

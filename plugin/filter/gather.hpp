// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <vector>

#include "cloud/pile.hpp"
#include "filter/intake.hpp"

namespace nlpum::plugin {

/// One band's points from all the sources, in the raster's CRS.
struct Gathered {
  Cloud cloud;
  std::string crs_wkt;
  std::string name;                ///< Of the layer.
  std::vector<std::string> notes;  ///< What the readers did, for the report.
  std::size_t skipped = 0;         ///< Records that had no usable position or value.
  std::optional<Grid> grid;        ///< The cells of a raster whose centres are all the points.
};

/// Makes one cloud for each band from any number of sources, and warns of what they skip.
class Gatherer {
 public:
  /// The job is the pattern for each source. With no store, all points are held in memory.
  Gatherer(ReadJob job, std::string label_wkt, std::shared_ptr<Store> store);

  /// The job's dataset, if it has one, stands for the first. A crew shares the reading.
  void read(const std::vector<std::string>& paths);

  /// Takes points that no reader gave.
  void add(const std::string& name, PointCloud cloud);

  /// Throws if a band has no point.
  std::vector<Gathered> finish();

 private:
  void read_alone(const std::vector<std::string>& paths);
  void close_source(const std::string& path, std::vector<Tally> tallies);

  ReadJob job_;
  Intake intake_;
  std::shared_ptr<Store> store_;
  std::vector<Pile> piles_;
  std::vector<Gathered> bands_;
  std::vector<std::string> paths_;
  std::vector<std::string> without_crs_;
};

}  // namespace nlpum::plugin

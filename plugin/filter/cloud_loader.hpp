// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <vector>

#include "cloud/cloud.hpp"
#include "filter/cloud_footprint.hpp"
#include "filter/group.hpp"
#include "filter/point_filter.hpp"
#include "water/find/find.hpp"

namespace nlpum::plugin {

class FoundGround;

/// What -classified needs to give each point of the sources its class.
struct GroundLabels {
  std::shared_ptr<FoundGround> found;  ///< Null if every source has ground classes.
  Cloud candidates;
  std::vector<std::string> paths;
  std::vector<bool> has_classes;  ///< For each path.
  std::string common_wkt;
  HeightUnits source_units;
  std::string crs_wkt;  ///< Of the candidates, as LAS states it.
};

/// Where the points of one file lie.
struct SourceExtent {
  std::string path;
  adaptive::Box box;
};

/// One band's points from all the sources, in the raster's CRS.
struct LayerPoints {
  Cloud cloud;
  std::string crs_wkt;
  std::string name;                ///< Of the layer.
  std::vector<std::string> notes;  ///< What the readers did, for the report.
  std::size_t skipped = 0;         ///< Records that had no usable position or value.
  std::optional<Grid> grid;        ///< The cells of a raster whose centres are all the points.
  std::vector<std::string> files;  ///< Those that the sources are made of.
  Units units;
  HeightUnits source_units;  ///< What the heights of further sources are converted by.
  adaptive::Range heights;
  /// Under -surface, the extent of the points before any were left out.
  std::optional<adaptive::Box> box;
  footprint::Footprint footprint;  ///< Their outline, if LoadOptions asks for it.
  Cloud base;                      ///< The ground, under the top and the height.
  std::vector<water::Body> water;  ///< What -surface found.
  /// With keep_sources_apart, each source that has points, with its outline. `cloud` is then empty.
  std::vector<LayerPoints> surveys;
  GroundLabels labels;
  std::vector<SourceExtent> sources;  ///< Those that gave a point.
  Grouping grouping;
  std::optional<Group> group;  ///< Once split_groups() has made it.
};

/// What later stages need of the loader, beyond the points.
struct LoadOptions {
  bool keep_labels = false;
  FootprintUse footprint = FootprintUse::kNone;
  bool keep_sources_apart = false;
};

/// Reads any number of sources into one cloud for each band, and warns of what they skip. `job` is
/// the pattern for each source; its dataset, if it has one, stands for the first. `label_wkt` is
/// the CRS of -a_srs. With no workspace, all points are held in memory. Throws if a band has none.
std::vector<LayerPoints> read_sources(const std::vector<std::string>& paths, const ReadJob& job,
                                      const std::string& label_wkt,
                                      const std::shared_ptr<Workspace>& workspace,
                                      const LoadOptions& load = {});

/// As read_sources(), for points in memory. A point whose z is NaN is skipped with a warning, and
/// any other that is not finite is an error.
std::vector<LayerPoints> take_points(PointBatch batch, const ReadJob& job,
                                     const std::string& label_wkt, const LoadOptions& load = {});

}  // namespace nlpum::plugin

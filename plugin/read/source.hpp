// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <vector>

#include "nlpum/geometry.hpp"
#include "options/request.hpp"
#include "read/layer.hpp"
#include "support/gdal.hpp"

namespace nlpum::plugin {

/// What a reader found. Every record of the source is among the points or in one of the counts.
struct PointCloud {
  std::vector<Point> points;  ///< All finite, in the source's order.
  std::string crs_wkt;        ///< Empty if the source names no CRS.
  std::string name;           ///< Of the layer.
  std::size_t without_value = 0;
  std::size_t without_geometry = 0;
  std::size_t bad_lines = 0;  ///< Lines or features that -skipfailures passed over.
  std::string first_failure;  ///< Where the first of those is, and what is wrong with it.
  /// Facts for the report, such as the columns that were used. -q hides them.
  std::vector<std::string> notes;
};

struct ReadJob {
  std::string path;
  ReadOptions options{};
  int threads = 0;  ///< 0 leaves the count to OpenMP.
  Progress progress{};
  GDALDatasetH dataset = nullptr;  ///< If given, it is read, and `path` only names it in messages.
  std::string destination{};  ///< A file about to be replaced, which must be no part of the source.
};

/// Picks the reader for the source, runs it, clips and scales the points, and warns of what it
/// skipped. Gives one cloud for each band. Throws if the source is unreadable or a band has no
/// point.
std::vector<PointCloud> read_source(const ReadJob& job);

/// Treats points from memory as read_source() treats those of a file.
PointCloud take_points(std::vector<Point> points, const ReadOptions& options);

/// Throws if the two paths name one file.
void refuse_to_replace(const std::string& input, const std::string& destination);

/// Reads lines of x, y and z, in parallel and a block at a time.
PointCloud read_text(const ReadJob& job);

/// Reads every vertex of a layer, or the x and y columns of one that has no geometry.
PointCloud read_layer(const Layer& layer, const ReadJob& job);

}  // namespace nlpum::plugin

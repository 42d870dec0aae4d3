// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <vector>

#include "nlpum/geometry.hpp"
#include "options/request.hpp"
#include "support/gdal.hpp"

namespace nlpum::plugin {

/// What a reader found. Every record of the source is among the points or in one of the counts.
struct PointCloud {
  std::vector<Point> points;  ///< All finite, in the source's order.
  std::string crs_wkt;        ///< Empty if the source names no CRS.
  std::size_t without_value = 0;
  std::size_t without_geometry = 0;
};

struct ReadJob {
  std::string path;
  ReadOptions options{};
  int threads = 0;  ///< 0 leaves the count to OpenMP.
  Progress progress{};
};

/// Picks the reader for the source, runs it, and warns of what it skipped. Throws if the source is
/// unreadable or holds no point.
PointCloud read_source(const ReadJob& job);

/// Reads lines of x, y and z, in parallel and a block at a time.
PointCloud read_text(const ReadJob& job);

/// Reads every vertex of one layer of an open vector dataset.
PointCloud read_layer(GDALDatasetH dataset, const ReadJob& job);

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#pragma once

#include <functional>
#include <limits>
#include <string>
#include <vector>

#include "options/request.hpp"
#include "read/common/portion.hpp"
#include "read/common/read_stats.hpp"
#include "support/gdal.hpp"

namespace nlpum::plugin {

struct ReadJob {
  std::string path;
  ReadOptions options{};
  int threads = 0;  ///< 0 leaves the count to OpenMP.
  Progress progress{};
  GDALDatasetH dataset = nullptr;  ///< If given, it is read, and `path` only names it in messages.
  std::string destination{};  ///< A file about to be replaced, which must be no part of the source.
  std::vector<std::string> side_files{};  ///< More such files.
  /// A reader that holds this many points calls `keep`, which takes them out of the cloud.
  std::size_t most_points = std::numeric_limits<std::size_t>::max() / 2;
  std::function<void(std::size_t band, SourcePoints& cloud)> keep{};
  InputSplit split{};

  /// Readers call it as they go, once the cloud has its name and CRS.
  void hand_over_if_full(SourcePoints& cloud) const;

  /// Makes room for about that many points at once, or for as many as are ever held.
  void reserve(double expected, SourcePoints& cloud) const;
};

struct SourcePlan {
  std::string crs_wkt;             ///< The first that read_source() would come upon.
  std::vector<InputSplit> splits;  ///< Of about job.most_points each, if the source can be cut.
};

}  // namespace nlpum::plugin

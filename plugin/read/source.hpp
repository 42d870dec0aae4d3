// SPDX-License-Identifier: MIT
#pragma once

#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "options/request.hpp"
#include "read/account.hpp"
#include "read/layer.hpp"
#include "read/portion.hpp"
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
  std::function<void(std::size_t band, PointCloud& cloud)> keep{};
  Portion portion{};

  /// Readers call it as they go, once the cloud has its name and CRS.
  void hand_over_if_full(PointCloud& cloud) const;

  /// Makes room for about that many points at once, or for as many as are ever held.
  void reserve(double expected, PointCloud& cloud) const;
};

/// Picks the reader for one source and runs it. job.keep gets all the points, and last of all each
/// band's whole account. Features outside `wanted`, in the source's coordinates, may be left out.
void read_source(const ReadJob& job, const std::optional<Rectangle>& wanted = {});

struct SourcePlan {
  std::string crs_wkt;            ///< The first that read_source() would come upon.
  std::vector<Portion> portions;  ///< Of about job.most_points each, if the source can be cut.
};

/// Reads no point.
SourcePlan plan_source(const ReadJob& job);

/// Throws if the two paths name one file.
void refuse_to_replace(const std::string& input, const std::string& destination);

/// Whether the name ends as those of text files of points do.
bool has_text_extension(const std::string& path);

/// Reads lines of x, y and z, in parallel and a block at a time.
PointCloud read_text(const ReadJob& job);

/// Reads every vertex of a layer, or the x and y columns of one that has no geometry. Under
/// follow_lines, the points between the vertices come after all of those.
PointCloud read_layer(const Layer& layer, const ReadJob& job);

/// Null if no driver knows the format. Text of x, y and z does not count as a raster.
Dataset open_raster(const std::string& path, const std::vector<std::string>& open_options = {});

/// Reads the centre of every valid cell of one band.
PointCloud read_raster(GDALDatasetH raster, const ReadJob& job);

}  // namespace nlpum::plugin

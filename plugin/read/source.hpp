// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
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
  std::vector<double> noise;  ///< Of each point under -noise_field, or empty. See drop_points().
  std::string crs_wkt;        ///< Empty if the source names no CRS.
  std::string name;           ///< Of the layer.
  std::size_t without_value = 0;
  std::size_t without_geometry = 0;
  std::size_t bad_lines = 0;  ///< Lines or features that -skipfailures passed over.
  std::size_t skipped = 0;    ///< The Gatherer's sum of those three, sentinels and failed moves.
  std::string first_failure;  ///< Where the first of those is, and what is wrong with it.
  /// Facts for the report, such as the columns that were used. -q hides them.
  std::vector<std::string> notes;
  std::optional<Grid> grid;  ///< The cells whose centres the points are, if a raster gave them.
};

struct ReadJob {
  std::string path;
  ReadOptions options{};
  int threads = 0;  ///< 0 leaves the count to OpenMP.
  Progress progress{};
  GDALDatasetH dataset = nullptr;  ///< If given, it is read, and `path` only names it in messages.
  std::string destination{};  ///< A file about to be replaced, which must be no part of the source.
  std::vector<std::string> side_files{};  ///< More such files.
};

/// Picks the reader for one source and runs it. Gives one cloud for each band, as it was read.
/// Features outside `wanted`, which is in the source's own coordinates, may be left out.
std::vector<PointCloud> read_source(const ReadJob& job,
                                    const std::optional<Rectangle>& wanted = {});

/// Throws if the two paths name one file.
void refuse_to_replace(const std::string& input, const std::string& destination);

/// Whether the name ends as those of text files of points do.
bool has_text_extension(const std::string& path);

/// Reads lines of x, y and z, in parallel and a block at a time.
PointCloud read_text(const ReadJob& job);

/// Reads every vertex of a layer, or the x and y columns of one that has no geometry.
PointCloud read_layer(const Layer& layer, const ReadJob& job);

/// Null if no driver knows the format. Text of x, y and z does not count as a raster.
Dataset open_raster(const std::string& path, const std::vector<std::string>& open_options = {});

/// Reads the centre of every valid cell of one band.
PointCloud read_raster(GDALDatasetH raster, const ReadJob& job);

}  // namespace nlpum::plugin

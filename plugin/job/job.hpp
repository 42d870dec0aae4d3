// SPDX-License-Identifier: MIT
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "job/outline.hpp"
#include "nlpum/geometry.hpp"
#include "options/request.hpp"
#include "support/gdal.hpp"
#include "trust/outliers.hpp"

// The one path from a request to cells. These functions print nothing: they warn through GDAL, and
// throw std::exception with a message for the user.
//
// Where one takes an open vector dataset as `source`, that is read in place of request.source. It
// stays the caller's, and keeps the filters that the caller set, unless -where replaces them.
namespace nlpum::plugin {

/// Everything that one layer's bands are made from. Their cells are those of job/bands.hpp on
/// `grid`, passed through convert_cells() of write/cells.hpp.
struct Scene {
  std::vector<Point> points;
  Options options;
  Grid grid;
  std::string crs_wkt;
  std::shared_ptr<const Outline> cutline;
  std::string name;                ///< Of the layer; empty for text and for points in memory.
  std::size_t points_read = 0;     ///< Before repeated positions were merged.
  std::size_t repeats = 0;         ///< How many of those stand where an earlier one does.
  std::vector<std::string> notes;  ///< What the readers did, for the report.
  std::size_t skipped = 0;         ///< Records that had no usable position or value.
  std::vector<Outlier> outliers;   ///< Those that outliers=reject took out of `points`.
};

struct Summary {
  std::size_t points = 0;  ///< Of all bands together.
  Grid grid;
  std::size_t bands = 1;
  std::size_t repeats = 0;
  std::vector<std::string> notes{};
  std::vector<std::string> validation{};  ///< The lines of -validate.
};

/// Reads the sources and settles the raster's geometry. Writes nothing. There is one scene for each
/// band, that of -sql first, and all have the same grid and CRS.
std::vector<Scene> load_scenes(const Request& request, const Progress& progress = {},
                               GDALDatasetH source = nullptr);

/// As load_scenes(), for a front end that has room for one band only. Throws if there are more.
Scene load_scene(const Request& request, const Progress& progress = {});

/// The scene for points in memory, which are clipped and scaled as a file's are. A point whose z is
/// NaN is skipped with a warning; any other that is not finite is an error.
Scene make_scene(const Request& request, std::vector<Point> points);

/// Grids the source into the destination, which changes only if all goes well.
Summary grid_to_file(const Request& request, const Progress& progress = {});

/// As grid_to_file(), but returns the raster open: for update, if its format allows. The format may
/// be MEM, which needs no destination.
Dataset grid_to_dataset(const Request& request, GDALDatasetH source, const Progress& progress = {});

}  // namespace nlpum::plugin

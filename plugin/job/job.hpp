// SPDX-License-Identifier: MIT
#pragma once

#include <cmath>
#include <string>
#include <vector>

#include "nlpum/geometry.hpp"
#include "options/request.hpp"
#include "support/gdal.hpp"

// The one path from a request to a raster. These functions print nothing: they warn through GDAL,
// and throw std::exception with a message for the user.
namespace nlpum::plugin {

class Executor;

struct Summary {
  std::size_t points = 0;  ///< Of all bands together.
  Grid grid;
  std::size_t bands = 1;
  std::size_t repeats = 0;
  std::vector<std::string> notes{};
  std::vector<std::string> validation{};  ///< The lines of -validate.
  double lowest = HUGE_VAL;               ///< Of the points' z.
  double highest = -HUGE_VAL;
};

/// Grids the sources into the destination, which changes only if all goes well. An executor does
/// most of the work, if one is given.
Summary grid_to_file(const Request& request, const Progress& progress = {},
                     Executor* executor = nullptr);

/// As grid_to_file(), but returns the raster open: for update, if its format allows. The format may
/// be MEM, which needs no destination. `source` is as in load_job(). `summary` is filled if given.
Dataset grid_to_dataset(const Request& request, GDALDatasetH source, const Progress& progress = {},
                        Summary* summary = nullptr);

}  // namespace nlpum::plugin

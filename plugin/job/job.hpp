// SPDX-License-Identifier: MIT
#pragma once

#include "job/summary.hpp"
#include "options/request.hpp"
#include "support/gdal.hpp"

// The one path from a request to a raster. These functions print nothing: they warn through GDAL,
// and throw std::exception with a message for the user.
namespace nlpum::plugin {

class Executor;

/// Grids the sources into the destination, which changes only if all goes well. An executor does
/// most of the work, if one is given.
Summary grid_to_file(const Request& request, const Progress& progress = {},
                     Executor* executor = nullptr);

/// As grid_to_file(), but returns the raster open: for update, if its format allows. The format may
/// be MEM, which needs no destination. `source` is as in load_job(). `summary` is filled if given.
Dataset grid_to_dataset(const Request& request, GDALDatasetH source, const Progress& progress = {},
                        Summary* summary = nullptr);

}  // namespace nlpum::plugin

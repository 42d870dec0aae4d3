// SPDX-License-Identifier: MIT
#pragma once

#include <gdal.h>

#include <span>

#include "options/request.hpp"

namespace nlpum::plugin {

/// Stores the cells side by side at `target` as options.type. Integers are rounded, halves away
/// from zero, and clamped. NaN becomes the nodata value, if there is one.
void convert_cells(std::span<const double> cells, const WriteOptions& options, void* target);

/// Throws if no cell of the chosen type could hold the nodata value.
void check_nodata(const WriteOptions& options);

/// Tags the band, in the way that its type calls for.
CPLErr set_nodata(GDALRasterBandH band, double value);

}  // namespace nlpum::plugin

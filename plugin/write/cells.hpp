// SPDX-License-Identifier: MIT
#pragma once

#include <gdal.h>

#include <span>
#include <utility>

#include "options/request.hpp"

namespace nlpum::plugin {

/// Stores the cells side by side at `target` as options.type. Integers are rounded, halves away
/// from zero, and clamped. NaN becomes the nodata value, if there is one.
void convert_cells(std::span<const double> cells, const WriteOptions& options, void* target);

/// Throws if no cell of the chosen type could hold the nodata value.
void check_nodata(const WriteOptions& options);

/// NaN, or for integers the end of the type's range that real cells are least likely to reach.
double default_nodata(GDALDataType type);

/// Looks out for real cells that would be stored as the nodata value.
class NodataWatch {
 public:
  explicit NodataWatch(WriteOptions options) : options_(std::move(options)) {}

  void look_at(std::span<const double> cells);

  /// Warns if one was seen, but only once.
  void warn_if_seen();

 private:
  WriteOptions options_;
  bool seen_ = false;
  bool warned_ = false;
};

/// Tags the band, in the way that its type calls for.
CPLErr set_nodata(GDALRasterBandH band, double value);

}  // namespace nlpum::plugin

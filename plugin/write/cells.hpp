// SPDX-License-Identifier: MIT
#pragma once

#include <gdal.h>

#include <span>
#include <utility>

#include "base/extent.hpp"
#include "options/request.hpp"

namespace nlpum::plugin {

/// Stores the cells side by side at `target` as options.type. Integers are rounded, halves away
/// from zero, and clamped. NaN becomes the nodata value, if there is one.
void convert_cells(std::span<const double> cells, const WriteOptions& options, void* target);

/// The range of the cells once they are stored, without those that will read as missing. If no cell
/// is left, its low end is above its high end.
adaptive::Range stored_range(std::span<const double> cells, const WriteOptions& options);

[[nodiscard]] bool are_blank(std::span<const double> cells);

/// Throws if no cell of the chosen type could hold the nodata value.
void check_nodata(const WriteOptions& options);

/// NaN, or for integers the end of the type's range that real cells are least likely to reach.
double default_nodata(GDALDataType type);

/// Looks out for real cells that would be stored as the nodata value, or that the type cannot hold.
class CellWatch {
 public:
  explicit CellWatch(WriteOptions options) : options_(std::move(options)) {}

  void look_at(std::span<const double> cells);

  /// Warns of what was seen, but only once of each kind.
  void warn_if_seen();

  /// For a whole raster. Warns if `masks`, which names them, left no cell.
  void warn_if_all_blank(const std::string& masks) const;

 private:
  void look_for_nodata(std::span<const double> cells);

  WriteOptions options_;
  bool seen_ = false;
  bool warned_ = false;
  bool has_value_ = false;
  std::optional<double> clamped_;  ///< The largest such value.
  bool warned_of_clamping_ = false;
};

/// Tags the band, in the way that its type calls for.
CPLErr set_nodata(GDALRasterBandH band, double value);

}  // namespace nlpum::plugin

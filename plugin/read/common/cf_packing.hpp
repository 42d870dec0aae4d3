// SPDX-License-Identifier: MIT
#pragma once

#include <gdal.h>

#include <memory>
#include <string>
#include <vector>

#include "base/extent.hpp"
#include "read/common/nodata_value.hpp"
#include "support/gdal.hpp"

class GDALMDArray;

namespace nlpum::plugin {

/// What the stored numbers of a netCDF variable mean, by the CF conventions. GDAL's drivers each
/// heed only some of the attributes, so points, layers and grids all go through this.
class CfPacking {
 public:
  explicit CfPacking(const GDALMDArray& variable);

  /// NaN for a fill value, a missing value, or one outside the valid range.
  [[nodiscard]] double unpack(double stored) const;

  /// Whether a stored number may differ from the value that it stands for.
  [[nodiscard]] bool rescales() const { return scale_ != 1 || offset_ != 0 || wrap_ != 0; }

  /// Whether attributes other than _FillValue mark values as missing.
  [[nodiscard]] bool masks() const { return masks_; }

 private:
  double scale_;
  double offset_;
  double wrap_ = 0;  ///< Added to an unsigned number that was read as a negative one.
  std::vector<NodataValue> missing_;
  adaptive::Range valid_;
  bool is_range_unpacked_ = false;
  bool masks_ = false;
};

/// The variables of a netCDF file. Null for any other file.
Dataset open_netcdf_variables(const std::string& path);

/// Null if there is none of that name, or `variables` is null.
std::shared_ptr<GDALMDArray> find_variable(const Dataset& variables, const std::string& name);

/// Empty if the variable has no such attribute.
std::string text_attribute(const GDALMDArray& variable, const std::string& name);

}  // namespace nlpum::plugin

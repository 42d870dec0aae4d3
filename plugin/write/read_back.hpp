// SPDX-License-Identifier: MIT
#pragma once

#include <gdal.h>

#include <span>

#include "nlpum/geometry.hpp"
#include "write/staging.hpp"

namespace nlpum::plugin {

/// Remembers a few cells of the first band as they are written, and then looks at what GDAL reads
/// from the finished file. So it can warn of whatever any format has dropped.
class ReadBack {
 public:
  void look_at(const Window& tile, std::span<const double> cells);

  void warn_of_losses(GDALDriverH driver, const Staging& output, const Grid& grid,
                      const std::string& crs_wkt, GDALDataType type) const;

 private:
  struct Cell {
    int column = 0;
    int row = 0;
    double value = 0;
  };

  [[nodiscard]] std::vector<std::string> losses(GDALDatasetH raster, const Grid& grid,
                                                GDALDataType type) const;

  std::optional<Cell> blank_;
  std::optional<Cell> lowest_;
  std::optional<Cell> highest_;
};

}  // namespace nlpum::plugin

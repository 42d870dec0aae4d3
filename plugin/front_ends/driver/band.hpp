// SPDX-License-Identifier: MIT
#pragma once

#include <gdal_priv.h>

#include <memory>
#include <string>
#include <vector>

#include "job/fitted_job.hpp"
#include "options/request.hpp"
#include "write/cells.hpp"

namespace nlpum::driver {

/// One surface on one grid, computed block by block as it is read.
class Band final : public GDALRasterBand {
 public:
  /// The job fits the band at the first read, so asking for the raster's size does not wait for it.
  Band(std::shared_ptr<plugin::FittedJob> job, int index, const Grid& grid);

  /// The overview stays its dataset's.
  void add_overview(GDALRasterBand* overview) { overviews_.push_back(overview); }

  int GetOverviewCount() override { return static_cast<int>(overviews_.size()); }
  GDALRasterBand* GetOverview(int index) override;
  double GetNoDataValue(int* has_nodata) override;
  int64_t GetNoDataValueAsInt64(int* has_nodata) override;
  uint64_t GetNoDataValueAsUInt64(int* has_nodata) override;
  const char* GetUnitType() override { return unit_.c_str(); }
  GDALColorInterp GetColorInterpretation() override { return GCI_GrayIndex; }

 protected:
  CPLErr IReadBlock(int across, int down, void* block) override;
  CPLErr IRasterIO(GDALRWFlag direction, int column, int row, int columns, int rows, void* buffer,
                   int buffer_columns, int buffer_rows, GDALDataType type, GSpacing cell_stride,
                   GSpacing row_stride, GDALRasterIOExtraArg* extra) override;

 private:
  /// The cells of `count` blocks side by side, less what overhangs the raster.
  [[nodiscard]] Window blocks(int across, int down, int count) const;
  std::vector<double> render(const Window& window);
  void fill_block(const Window& part, const Window& whole, const std::vector<double>& cells,
                  void* block) const;
  bool is_cached(int across, int down);
  void cache_blocks(const Window& window);

  std::shared_ptr<plugin::FittedJob> job_;
  int index_;
  Grid grid_;
  plugin::WriteOptions cells_;
  plugin::CellWatch watch_;
  std::string unit_;
  std::vector<GDALRasterBand*> overviews_;
};

}  // namespace nlpum::driver

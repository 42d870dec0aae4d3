// SPDX-License-Identifier: MIT
#pragma once

#include <gdal_priv.h>

#include <memory>
#include <optional>
#include <stdexcept>
#include <utility>
#include <vector>

#include "job/bands.hpp"
#include "options/request.hpp"
#include "write/cells.hpp"

namespace nlpum::driver {

/// A layer's surface, which its bands and their overviews share. It is built at the first read, so
/// that a program that only asks for the raster's size does not wait for it.
class LazySurface {
 public:
  LazySurface(plugin::LayerJob job, plugin::FitOptions options)
      : job_(std::move(job)), options_(std::move(options)) {}

  const plugin::Bands& get() {
    if (!bands_) {
      // The points are moved, to spare a copy, so a failure cannot be retried.
      if (job_.cloud.size() == 0) throw std::runtime_error("an earlier read failed; open it again");
      const int threads = job_.options.threads;
      bands_.emplace(plugin::fit_layer(std::exchange(job_, {}), options_).model, threads);
    }
    return *bands_;
  }

 private:
  plugin::LayerJob job_;
  plugin::FitOptions options_;
  std::optional<plugin::Bands> bands_;
};

/// One surface on one grid, computed block by block as it is read.
class Band final : public GDALRasterBand {
 public:
  Band(std::shared_ptr<LazySurface> surface, plugin::BandKind kind, const Grid& grid,
       plugin::WriteOptions cells, std::string unit);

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

  std::shared_ptr<LazySurface> surface_;
  plugin::BandKind kind_;
  Grid grid_;
  plugin::WriteOptions cells_;
  plugin::CellWatch watch_;
  std::string unit_;
  std::vector<GDALRasterBand*> overviews_;
};

}  // namespace nlpum::driver

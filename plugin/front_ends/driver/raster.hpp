// SPDX-License-Identifier: MIT
#pragma once

#include <gdal_priv.h>
#include <ogr_spatialref.h>

#include <memory>
#include <string>
#include <vector>

#include "front_ends/driver/band.hpp"
#include "front_ends/driver/open_request.hpp"

namespace nlpum::driver {

/// A read-only dataset with bands for each layer. It keeps no .aux.xml file, whose statistics
/// would outlive a change to the points.
class Raster final : public GDALDataset {
 public:
  /// Reads the points, which settle the raster's size, and computes no cell.
  static std::unique_ptr<Raster> open(const std::string& name, const OpenRequest& opened);

  Raster(const std::string& name, const Grid& grid, const std::string& crs_wkt);

#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 12, 0)
  CPLErr GetGeoTransform(GDALGeoTransform& transform) const override;
#else
  CPLErr GetGeoTransform(double* transform) override;
#endif
  [[nodiscard]] const OGRSpatialReference* GetSpatialRef() const override;

 private:
  void add_band(const std::shared_ptr<plugin::FittedJob>& job, int index, std::size_t points);

  Grid grid_;
  OGRSpatialReference crs_;
  std::vector<std::unique_ptr<Raster>> overviews_;
};

}  // namespace nlpum::driver

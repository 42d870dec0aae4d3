// SPDX-License-Identifier: MIT
#include "front_ends/driver/raster.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "front_ends/driver/band.hpp"
#include "write/cells.hpp"

namespace nlpum::driver {
namespace {

/// The same extent in half as many cells each way, rounded up.
Grid halved(const Grid& grid) {
  Grid half = grid;
  half.columns -= grid.columns / 2;
  half.rows -= grid.rows / 2;
  half.x_step *= static_cast<double>(grid.columns) / half.columns;
  half.y_step *= static_cast<double>(grid.rows) / half.rows;
  return half;
}

std::array<double, 6> geotransform(const Grid& grid) {
  return {grid.x_origin, grid.x_step, 0, grid.y_origin, 0, grid.y_step};
}

}  // namespace

std::unique_ptr<Raster> Raster::open(const std::string& name, const OpenRequest& opened) {
  plugin::check_nodata(opened.request.write);
  // GDAL would otherwise leave a note of the size beside a large .gz file.
  const CPLConfigOptionSetter no_note("CPL_VSIL_GZIP_WRITE_PROPERTIES", "NO", false);
  plugin::LoadedJob loaded = plugin::load_job(opened.request);
  std::vector<std::size_t> points;
  points.reserve(loaded.layers.size());
  for (const plugin::LayerJob& layer : loaded.layers) points.push_back(layer.cloud.size());
  const auto job = std::make_shared<plugin::FittedJob>(opened.request, std::move(loaded));
  const plugin::Layout& layout = job->layout();
  auto raster = std::make_unique<Raster>(name, layout.grid, layout.crs_wkt);
  for (Grid grid = layout.grid; std::max(grid.columns, grid.rows) > Surface::kTileSide;) {
    grid = halved(grid);
    raster->overviews_.push_back(std::make_unique<Raster>(name, grid, layout.crs_wkt));
  }
  for (int band = 0; band < job->shape().bands; ++band)
    raster->add_band(job, band, points[job->layer_of(band)]);

  raster->SetMetadataItem(GDALMD_AREA_OR_POINT, GDALMD_AOP_AREA);
  // A domain of its own is not copied, so a path or a database's password stays out of copies.
  raster->SetMetadataItem("VERSION", NLPUM_VERSION, "NLPUM");
  raster->SetMetadataItem("SOURCE", opened.spec.source.c_str(), "NLPUM");
  for (const Setting& setting : opened.spec.settings) {
    raster->SetMetadataItem(CPLString(setting.name).toupper(), setting.value.c_str(), "NLPUM");
  }
  return raster;
}

Raster::Raster(const std::string& name, const Grid& grid, const std::string& crs_wkt)
    : grid_(grid) {
  sDescription = name;
  nRasterXSize = grid.columns;
  nRasterYSize = grid.rows;
  crs_.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
  if (!crs_wkt.empty()) crs_.importFromWkt(crs_wkt.c_str());
}

void Raster::add_band(const std::shared_ptr<plugin::FittedJob>& job, int index,
                      std::size_t points) {
  const auto attach = [&](Raster& raster) {
    // SetBand() takes ownership.
    auto* band = new Band(job, index, raster.grid_);
    raster.SetBand(index + 1, band);
    return band;
  };
  Band* band = attach(*this);
  band->SetDescription(job->shape().names[index].c_str());
  band->SetMetadataItem("POINTS", std::to_string(points).c_str(), "NLPUM");
  const std::string& layer = job->stats(job->layer_of(index)).name;
  if (!layer.empty()) band->SetMetadataItem("LAYER", layer.c_str(), "NLPUM");
  for (const std::unique_ptr<Raster>& overview : overviews_) band->add_overview(attach(*overview));
}

#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 12, 0)
CPLErr Raster::GetGeoTransform(GDALGeoTransform& transform) const {
  transform = GDALGeoTransform(geotransform(grid_).data());
  return CE_None;
}
#else
CPLErr Raster::GetGeoTransform(double* transform) {
  std::ranges::copy(geotransform(grid_), transform);
  return CE_None;
}
#endif

const OGRSpatialReference* Raster::GetSpatialRef() const {
  return crs_.IsEmpty() ? nullptr : &crs_;
}

}  // namespace nlpum::driver

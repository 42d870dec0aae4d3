// SPDX-License-Identifier: MIT
#include "value_model/covariate.hpp"

#include <cpl_error.h>
#include <ogr_srs_api.h>

#include <array>
#include <cmath>
#include <filesystem>
#include <mutex>

#include "filter/reproject.hpp"
#include "read/gdal/dataset_reader.hpp"
#include "support/crs.hpp"
#include "support/gdal.hpp"
#include "value_model/array_cache.hpp"

namespace nlpum::plugin {
namespace {

class CovariateRaster final : public Interpolator {
 public:
  explicit CovariateRaster(const Covariate::Source& source)
      : name_("-covariate " + source.path),
        raster_(open_raster(source.path)),
        blocks_(source.cache_bytes / 2),
        tiles_(source.cache_bytes / 2) {
    if (!raster_) throw std::runtime_error("cannot open " + name_ + "; give a raster");
    if (const int bands = GDALGetRasterCount(raster_.get()); bands != 1) {
      throw std::runtime_error(name_ + " has " + std::to_string(bands) +
                               " bands; make a raster of one with gdal_translate -b or -sds");
    }
    band_ = GDALGetRasterBand(raster_.get(), 1);
    columns_ = GDALGetRasterBandXSize(band_);
    rows_ = GDALGetRasterBandYSize(band_);
    std::array<double, 6> to_map{};
    if (GDALGetGeoTransform(raster_.get(), to_map.data()) != CE_None ||
        GDALInvGeoTransform(to_map.data(), to_cells_.data()) == 0) {
      throw std::runtime_error(name_ + " has no geotransform; run gdalwarp on it first");
    }
    const std::string wkt = source_crs(GDALGetSpatialRef(raster_.get()));
    if (wkt.empty() ? source.geographic : is_in_degrees(wkt)) {
      middle_longitude_ = to_map[0] + (to_map[1] * columns_ + to_map[2] * rows_) / 2;
    }
    if (!wkt.empty() && !source.crs_wkt.empty()) find_route(source.crs_wkt, wkt);
  }

  /// Layers ask for the same tiles, so each is reprojected and interpolated once.
  void fill(std::span<const double> x, std::span<const double> y,
            std::span<double> cells) const override {
    std::vector<double> key{static_cast<double>(x.size())};
    for (const auto axis : {x, y}) key.insert(key.end(), axis.begin(), axis.end());
    const auto tile = tiles_.get(key, [&] {
      std::vector<Point> places;
      places.reserve(cells.size());
      for (const double row : y) {
        for (const double column : x) places.push_back({column, row});
      }
      sample(places);
      std::vector<double> values(places.size());
      std::ranges::transform(places, values.begin(), &Point::z);
      return values;
    });
    std::ranges::copy(*tile, cells.begin());
  }

  void sample(std::span<Point> positions) const override {
    std::vector<Spot> spots = spots_of(positions);
    std::ranges::stable_sort(spots, {}, &Spot::block);
    for (Point& position : positions) position.z = NAN;
    std::shared_ptr<const std::vector<double>> cells;
    for (std::size_t i = 0; i < spots.size(); ++i) {
      const int top = spots[i].block.first;
      const int left = spots[i].block.second;
      if (i == 0 || spots[i].block != spots[i - 1].block) {
        cells = blocks_.get({static_cast<double>(top), static_cast<double>(left)},
                            [&] { return read_block(left, top); });
      }
      positions[spots[i].index].z = interpolate(*cells, spots[i].column - left, spots[i].row - top);
    }
  }

 private:
  static constexpr int kBlockSide = 128;
  /// A block is held with a rim of one cell, so that it alone serves every position in it.
  static constexpr int kHeldSide = kBlockSide + 2;

  /// A position inside the raster, in cells from its corner.
  struct Spot {
    std::pair<int, int> block;  ///< Its first row and column.
    double column = 0;
    double row = 0;
    std::size_t index = 0;
  };

  void find_route(const std::string& from_wkt, const std::string& to_wkt) {
    const Crs from = crs_of_wkt(from_wkt);
    const Crs to = crs_of_wkt(to_wkt);
    OSRDemoteTo2D(from.get(), nullptr);
    OSRDemoteTo2D(to.get(), nullptr);
    if (OSRIsSame(from.get(), to.get()) != 0) return;
    const ErrorTrap trap;
    route_.reset(OCTNewCoordinateTransformation(from.get(), to.get()));
    if (!route_) trap.check("cannot reproject " + name_ + "; check its CRS", false);
  }

  [[nodiscard]] std::vector<Spot> spots_of(std::span<const Point> positions) const {
    std::vector<double> x(positions.size());
    std::vector<double> y(positions.size());
    std::ranges::transform(positions, x.begin(), &Point::x);
    std::ranges::transform(positions, y.begin(), &Point::y);
    std::vector<int> moved(positions.size(), 1);
    if (route_ && !positions.empty()) {
      const std::lock_guard lock(gdal_);
      const CPLErrorStateBackuper no_trace;
      const CPLErrorHandlerPusher counted_as_missing(CPLQuietErrorHandler);
      OCTTransformEx(route_.get(), static_cast<int>(x.size()), x.data(), y.data(), nullptr,
                     moved.data());
    }
    // Rounding must not put a point on the raster's edge outside it.
    constexpr double kSlack = 1e-6;
    std::vector<Spot> spots;
    spots.reserve(positions.size());
    for (std::size_t i = 0; i < positions.size(); ++i) {
      if (middle_longitude_) x[i] -= 360 * std::round((x[i] - *middle_longitude_) / 360);
      double column = to_cells_[0] + to_cells_[1] * x[i] + to_cells_[2] * y[i];
      double row = to_cells_[3] + to_cells_[4] * x[i] + to_cells_[5] * y[i];
      const bool is_inside = moved[i] != 0 && column > -kSlack && column < columns_ + kSlack &&
                             row > -kSlack && row < rows_ + kSlack;
      if (!is_inside) continue;
      column = std::clamp(column, 0.0, columns_ - kSlack);
      row = std::clamp(row, 0.0, rows_ - kSlack);
      const auto first = [](double at) { return static_cast<int>(at) / kBlockSide * kBlockSide; };
      spots.push_back({{first(row), first(column)}, column, row, i});
    }
    return spots;
  }

  [[nodiscard]] std::vector<double> read_block(int left, int top) const {
    const int column = std::max(left - 1, 0);
    const int row = std::max(top - 1, 0);
    const int columns = std::min(left + kBlockSide + 1, columns_) - column;
    const int rows = std::min(top + kBlockSide + 1, rows_) - row;
    const std::size_t first = (row - top + 1) * kHeldSide + (column - left + 1);
    std::vector<double> cells(std::size_t{kHeldSide} * kHeldSide);
    std::vector<GByte> mask(cells.size());
    const std::lock_guard lock(gdal_);
    const auto read = [&](GDALRasterBandH band, auto& to, GDALDataType type) {
      return GDALRasterIO(band, GF_Read, column, row, columns, rows, &to[first], columns, rows,
                          type, 0, static_cast<int>(kHeldSide * sizeof to[0])) == CE_None;
    };
    const ErrorTrap trap;
    const bool is_read =
        read(band_, cells, GDT_Float64) && read(GDALGetMaskBand(band_), mask, GDT_Byte);
    trap.check("cannot read " + name_, is_read);
    const double scale = GDALGetRasterScale(band_, nullptr);
    const double offset = GDALGetRasterOffset(band_, nullptr);
    for (std::size_t i = 0; i < cells.size(); ++i)
      cells[i] = mask[i] != 0 && std::isfinite(cells[i]) ? cells[i] * scale + offset : NAN;
    return cells;
  }

  /// At a position in cells from the block's corner.
  static double interpolate(const std::vector<double>& cells, double column, double row) {
    const auto at = [&](int i, int j) { return cells[j * kHeldSide + i]; };
    const double own = at(static_cast<int>(column) + 1, static_cast<int>(row) + 1);
    const int left = static_cast<int>(std::floor(column + 0.5));
    const int top = static_cast<int>(std::floor(row + 0.5));
    double sum = 0;
    double total = 0;
    for (const int j : {top, top + 1}) {
      for (const int i : {left, left + 1}) {
        if (std::isnan(at(i, j))) continue;
        const double weight = (1 - std::abs(column + 0.5 - i)) * (1 - std::abs(row + 0.5 - j));
        sum += weight * (at(i, j) - own);
        total += weight;
      }
    }
    return std::isnan(own) ? own : own + sum / total;
  }

  std::string name_;
  Dataset raster_;
  GDALRasterBandH band_ = nullptr;
  int columns_ = 0;
  int rows_ = 0;
  std::array<double, 6> to_cells_{};
  std::optional<double> middle_longitude_;  ///< Of a raster in degrees.
  /// From the output's CRS to the raster's, if they differ.
  std::unique_ptr<void, decltype(&OCTDestroyCoordinateTransformation)> route_{
      nullptr, OCTDestroyCoordinateTransformation};
  mutable std::mutex gdal_;  ///< One thread at a time may use the dataset and the route.
  mutable ArrayCache blocks_;
  mutable ArrayCache tiles_;
};

}  // namespace

Covariate::Covariate(Source source)
    : source_(std::move(source)), held_(std::make_shared<CovariateRaster>(source_)) {
  // A worker has a working directory of its own.
  std::error_code error;
  if (std::filesystem::exists(source_.path, error))
    source_.path = std::filesystem::absolute(source_.path);
}

std::shared_ptr<const Interpolator> Covariate::open() const {
  return held_ ? held_ : std::make_shared<CovariateRaster>(source_);
}

}  // namespace nlpum::plugin

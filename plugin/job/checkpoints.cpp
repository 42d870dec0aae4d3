// SPDX-License-Identifier: MIT
#include "job/checkpoints.hpp"

#include <cpl_string.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

#include "job/bands.hpp"
#include "options/combinations.hpp"
#include "write/cells.hpp"
#include "write/raster_format.hpp"

namespace nlpum::plugin {
namespace {

/// Where a shot lies along one axis of a grid.
struct PlaceInCell {
  int cell = 0;
  double offset = 0;  ///< From its centre, in cells: from -0.5 to 0.5.

  /// Towards the nearer neighbour.
  [[nodiscard]] int way() const { return offset < 0 ? -1 : 1; }
};

/// Its column and its row. Nothing if it is outside the raster, which holds its own edges.
std::optional<std::array<PlaceInCell, 2>> place_in_grid(const Grid& grid, const Point& point) {
  const double across = (point.x - grid.x_origin) / grid.x_step;
  const double down = (point.y - grid.y_origin) / grid.y_step;
  if (!(across >= 0 && across <= grid.columns && down >= 0 && down <= grid.rows))
    return std::nullopt;
  const auto along = [](double position, int cells) {
    const int cell = std::min(static_cast<int>(position), cells - 1);
    return PlaceInCell{cell, position - cell - 0.5};
  };
  return std::array{along(across, grid.columns), along(down, grid.rows)};
}

/// Bilinear between the four nearest centres. At the rim and beside blank cells some are missing,
/// and the shot's own cell is tilted by the neighbours that it has. Either way a plane is exact.
/// `cell` takes steps from the shot's own cell. The result is NaN if that is blank.
template <class Cell>
double height_between_centres(const PlaceInCell& x, const PlaceInCell& y, const Cell& cell) {
  const double own = cell(0, 0);
  const double right = std::abs(x.offset);
  const double below = std::abs(y.offset);
  // std::lerp may swallow a NaN.
  const auto mix = [](double from, double to, double share) { return from + share * (to - from); };
  const double bilinear = mix(mix(own, cell(x.way(), 0), right),
                              mix(cell(0, y.way()), cell(x.way(), y.way()), right), below);
  if (!std::isnan(bilinear)) return bilinear;
  const auto rise = [&](int across, int down) {
    for (const int side : {1, -1}) {
      const double next = cell(side * across, side * down);
      if (!std::isnan(next)) return side * (next - own);
    }
    return 0.0;
  };
  return own + right * rise(x.way(), 0) + below * rise(0, y.way());
}

Grid grid_of_band(GDALRasterBandH band) {
  std::array<double, 6> to_map{0, 1, 0, 0, 0, 1};
  GDALGetGeoTransform(GDALGetBandDataset(band), to_map.data());
  return {to_map[0],
          to_map[3],
          to_map[1],
          to_map[5],
          GDALGetRasterBandXSize(band),
          GDALGetRasterBandYSize(band)};
}

/// Formats that keep their corners as text round them.
bool has_same_cells(const Grid& first, const Grid& second) {
  constexpr double kSlackInCells = 1e-3;
  const auto agree_at = [&](int column, int row) {
    return std::abs((first.x(column) - second.x(column)) / first.x_step) < kSlackInCells &&
           std::abs((first.y(row) - second.y(row)) / first.y_step) < kSlackInCells;
  };
  return first.columns == second.columns && first.rows == second.rows && agree_at(0, 0) &&
         agree_at(first.columns, first.rows);
}

double read_one_cell(GDALRasterBandH band, int column, int row) {
  const ErrorTrap trap;
  const auto read = [&](GDALRasterBandH from) {
    double value = 0;
    const CPLErr status =
        GDALRasterIO(from, GF_Read, column, row, 1, 1, &value, 1, 1, GDT_Float64, 0, 0);
    trap.check("-checkpoints: cannot read the raster back", status == CE_None);
    return value;
  };
  if (GDALGetMaskFlags(band) == GMF_NODATA && read(GDALGetMaskBand(band)) == 0) return NAN;
  return read(band) * GDALGetRasterScale(band, nullptr) + GDALGetRasterOffset(band, nullptr);
}

template <class Item>
std::size_t place_or_first(const std::vector<Item>& items, Item wanted) {
  const auto found = std::ranges::find(items, wanted);
  return found == items.end() ? 0 : found - items.begin();
}

}  // namespace

std::size_t checked_surface(const Request& request) {
  return place_or_first(request.read.surfaces, SurfaceKind::kGround);
}

std::size_t checked_kind(const Request& request) {
  return place_or_first(request.bands, BandKind::kValue);
}

Checkpoints::Checkpoints(const Request& request)
    : request_(request),
      band_(static_cast<int>(checked_surface(request) * band_kinds(request).size() +
                             checked_kind(request))) {
  if (request.checkpoints.path.empty()) return;
  check_combinations(request);
  file_ = read_shots(request);
}

void Checkpoints::place(const Layout& layout) {
  if (!file_) return;
  const Point first = file_->shots.front().point;
  place_shots(*file_, request_, layout);
  grid_ = layout.grid;
  // Then GDAL's cache need hold only one row of blocks.
  std::ranges::sort(file_->shots, {}, [](const Shot& shot) { return shot.point.y; });
  for (const Shot& shot : file_->shots) {
    const auto place = place_in_grid(grid_, shot.point);
    if (!place) continue;
    for (const int down : {-1, 0, 1}) {
      for (const int across : {-1, 0, 1})
        seen_[{(*place)[1].cell + down, (*place)[0].cell + across}] = NAN;
    }
  }
  if (!seen_.empty()) return;
  throw std::invalid_argument(
      "-checkpoints: no shot of " + request_.checkpoints.path +
      CPLSPrintf(" lies within the raster: the first is at (%.10g, %.10g), and the raster's middle "
                 "at (%.10g, %.10g)",
                 first.x, first.y, grid_.x(grid_.columns / 2), grid_.y(grid_.rows / 2)) +
      "; give their CRS with -checkpoints_srs, or their x, y and z with -checkpoints_columns");
}

CheckpointFigures Checkpoints::compare_cells(const Grid& grid, const CellReader& read) const {
  const ShotFile& file = file_.value();
  CheckpointFigures figures{request_.checkpoints.path, file.cover_field, file.notes, file.skipped};
  std::vector<ComparedShot> compared;
  for (const Shot& shot : file.shots) {
    const auto place = place_in_grid(grid, shot.point);
    if (!place) {
      ++figures.outside;
      continue;
    }
    const PlaceInCell x = (*place)[0];
    const PlaceInCell y = (*place)[1];
    const double height = height_between_centres(x, y, [&](int across, int down) -> double {
      const int column = x.cell + across;
      const int row = y.cell + down;
      const bool is_inside = column >= 0 && column < grid.columns && row >= 0 && row < grid.rows;
      return is_inside ? read(column, row) : NAN;
    });
    if (std::isfinite(height)) {
      compared.push_back({shot, height});
    } else {
      ++figures.on_blank_cells;
    }
  }
  if (compared.empty())
    warn("-checkpoints: no shot of " + figures.path + " lies on a cell that has a value");
  figures.measure(std::move(compared));
  return figures;
}

std::optional<CheckpointFigures> Checkpoints::compare_mosaic(const std::string& path) const {
  if (!file_) return std::nullopt;
  const ErrorTrap trap;
  const Dataset mosaic(GDALOpen(path.c_str(), GA_ReadOnly));
  trap.check("-checkpoints: cannot read " + path, mosaic != nullptr);
  GDALRasterBandH band =
      GDALGetRasterBand(mosaic.get(), static_cast<int>(checked_kind(request_)) + 1);
  return compare_cells(grid_,
                       [&](int column, int row) { return read_one_cell(band, column, row); });
}

void Checkpoints::look_at(int band, const Window& tile, std::span<const double> cells,
                          const WriteOptions& format) {
  for (int row = 0; band == band_ && !seen_.empty() && row < tile.rows; ++row) {
    const auto end = seen_.lower_bound({tile.row + row, tile.column + tile.columns});
    for (auto cell = seen_.lower_bound({tile.row + row, tile.column}); cell != end; ++cell) {
      const std::size_t index =
          static_cast<std::size_t>(row) * tile.columns + (cell->first.second - tile.column);
      const adaptive::Range stored = stored_range(cells.subspan(index, 1), format);
      if (stored.low <= stored.high) cell->second = stored.low;
    }
  }
}

std::optional<CheckpointFigures> Checkpoints::compare_written(const std::string& path) const {
  if (!file_) return std::nullopt;
  const auto seen = [&](int column, int row) { return seen_.at({row, column}); };
  // A file that the raster was added to opens as its first one.
  if (path.empty() || is_added_to(request_.write)) return compare_cells(grid_, seen);
  const Dataset raster = [&] {
    const CPLErrorHandlerPusher the_writer_has_warned(CPLQuietErrorHandler);
    return Dataset(GDALOpenEx(path.c_str(), GDAL_OF_RASTER, nullptr, nullptr, nullptr));
  }();
  GDALRasterBandH band = raster && band_ < GDALGetRasterCount(raster.get())
                             ? GDALGetRasterBand(raster.get(), band_ + 1)
                             : nullptr;
  if (band == nullptr || !has_same_cells(grid_, grid_of_band(band)))
    return compare_cells(grid_, seen);
  // Some formats lose which cells are blank.
  return compare_cells(grid_, [&](int column, int row) -> double {
    return std::isnan(seen(column, row)) ? NAN : read_one_cell(band, column, row);
  });
}

}  // namespace nlpum::plugin

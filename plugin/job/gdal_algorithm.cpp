// SPDX-License-Identifier: MIT
#include "job/gdal_algorithm.hpp"

#include <cpl_conv.h>
#include <gdal_alg.h>
#include <gdalgrid.h>

#include <algorithm>
#include <limits>
#include <memory>
#include <stdexcept>

#include "support/gdal.hpp"

namespace nlpum::plugin {
namespace {

using Context = std::unique_ptr<GDALGridContext, decltype(&GDALGridContextFree)>;

Context make_context(const std::string& algorithm, std::vector<Point> points) {
  if (points.size() > std::numeric_limits<int>::max()) {
    throw std::runtime_error("-a " + algorithm + " cannot take so many points; use -a nlpum");
  }
  const ErrorTrap trap;
  GDALGridAlgorithm kind{};
  void* parsed = nullptr;
#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 7, 0)
  const CPLErr status = GDALGridParseAlgorithmAndOptions(algorithm.c_str(), &kind, &parsed);
#else
  const CPLErr status = ParseAlgorithmAndOptions(algorithm.c_str(), &kind, &parsed);
#endif
  const std::unique_ptr<void, decltype(&VSIFree)> options(parsed, VSIFree);
  trap.check("GDAL refuses -a " + algorithm, status == CE_None);

  const std::size_t count = points.size();
  std::vector<double> columns(3 * count);
  for (std::size_t i = 0; i < count; ++i) {
    columns[i] = points[i].x;
    columns[count + i] = points[i].y;
    columns[2 * count + i] = points[i].z;
  }
  points = std::vector<Point>();

  // The vectorised invdist works in single precision, which map coordinates are too large for.
  const CPLConfigOptionSetter no_avx("GDAL_USE_AVX", "NO", true);
  const CPLConfigOptionSetter no_sse("GDAL_USE_SSE", "NO", true);
  Context context(GDALGridContextCreate(kind, parsed, static_cast<GUInt32>(count), columns.data(),
                                        &columns[count], &columns[2 * count], FALSE),
                  GDALGridContextFree);
  trap.check("-a " + algorithm + " fails on these points", context != nullptr);
  return context;
}

}  // namespace

GdalAlgorithm::GdalAlgorithm(std::string algorithm, std::vector<Point> points)
    : algorithm_(std::move(algorithm)), context_(make_context(algorithm_, std::move(points))) {}

std::vector<double> GdalAlgorithm::render(const Grid& grid, const Window& tile) const {
  const auto x_edge = [&](int column) { return grid.x_origin + column * grid.x_step; };
  const auto y_edge = [&](int row) { return grid.y_origin + row * grid.y_step; };
  std::vector<double> cells(static_cast<std::size_t>(tile.columns) * tile.rows);
  const ErrorTrap trap;
  const CPLErr status = GDALGridContextProcess(
      context_.get(), x_edge(tile.column), x_edge(tile.column + tile.columns), y_edge(tile.row),
      y_edge(tile.row + tile.rows), tile.columns, tile.rows, GDT_Float64, cells.data(),
      GDALDummyProgress, nullptr);
  trap.check("-a " + algorithm_ + " fails on these points", status == CE_None);
  return cells;
}

}  // namespace nlpum::plugin

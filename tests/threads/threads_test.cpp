// SPDX-License-Identifier: MIT
// The library and the driver, on several OpenMP threads and from several of the caller's threads.
#include <cpl_conv.h>
#include <cpl_vsi.h>
#include <gdal.h>

#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <future>
#include <stdexcept>
#include <string>
#include <vector>

#include "nlpum/outliers.hpp"
#include "nlpum/surface.hpp"
#include "support/points.hpp"

namespace nlpum::test {
namespace {

constexpr int kThreads = 3;
constexpr int kSide = Surface::kTileSide;
/// One low row of many tiles: more than stream() has buffers for, but few cells.
constexpr Grid kStrip{.x_origin = 0,
                      .y_origin = 0.6,
                      .x_step = 1.0 / (30 * kSide),
                      .y_step = -0.1,
                      .columns = 30 * kSide,
                      .rows = 2};

/// Few and even, because cliffs and gaps are slow under the sanitizers.
std::vector<Point> even_points() { return lattice_points(10, franke); }

Surface surface_on(int threads, Method method = Method::kAdaptive) {
  return Surface(even_points(), {.method = method, .threads = threads});
}

/// Runs `work` on several threads at once, and gives each one's result.
template <class Work>
std::vector<std::vector<double>> side_by_side(const Work& work) {
  std::vector<std::future<std::vector<double>>> futures(kThreads);
  for (auto& future : futures) future = std::async(std::launch::async, work);
  std::vector<std::vector<double>> results(kThreads);
  std::ranges::transform(futures, results.begin(), [](auto& future) { return future.get(); });
  return results;
}

/// The first band's cells, or none after an error. GDAL allows a handle one thread at a time, so
/// each call opens its own.
std::vector<double> read_through_gdal(const std::string& name) {
  GDALDatasetH raster = GDALOpen(name.c_str(), GA_ReadOnly);
  if (raster == nullptr) return {};
  const int columns = GDALGetRasterXSize(raster);
  const int rows = GDALGetRasterYSize(raster);
  std::vector<double> cells(columns * rows);
  const CPLErr status = GDALRasterIO(GDALGetRasterBand(raster, 1), GF_Read, 0, 0, columns, rows,
                                     cells.data(), columns, rows, GDT_Float64, 0, 0);
  GDALClose(raster);
  if (status != CE_None) cells.clear();
  return cells;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(threads)

BOOST_AUTO_TEST_CASE(streamed_tiles_hold_the_cells_of_one_thread) {
  for (const Method method : {Method::kAdaptive, Method::kPaper}) {
    std::vector<double> cells(kStrip.columns * kStrip.rows);
    int next_column = 0;  // Not atomic, since the sink's calls must never overlap.
    const auto sink = [&](const Window& tile, std::span<const double> values) {
      for (int row = 0; row < tile.rows; ++row) {
        std::ranges::copy(values.subspan(row * tile.columns, tile.columns),
                          &cells[row * kStrip.columns + next_column]);
      }
      next_column += tile.columns;
      return true;
    };
    BOOST_TEST(surface_on(kThreads, method).stream(kStrip, sink));
    BOOST_TEST((cells == surface_on(1, method).render(kStrip)));
  }
}

BOOST_AUTO_TEST_CASE(a_sink_can_stop_all_the_threads) {
  const Surface surface = surface_on(kThreads);
  int calls = 0;
  BOOST_TEST(!surface.stream(kStrip, [&](const Window&, auto) { return ++calls < 3; }));
  BOOST_TEST(calls == 3);
  const auto fail = [](const Window&, auto) -> bool { throw std::runtime_error("disk full"); };
  BOOST_CHECK_THROW(static_cast<void>(surface.stream(kStrip, fail)), std::runtime_error);
}

BOOST_AUTO_TEST_CASE(the_callers_threads_can_share_a_new_surface) {
  const Grid grid{.y_origin = 1, .x_step = 0.05, .y_step = -0.1, .columns = 20, .rows = 5};
  const auto describe = [&](const Surface& surface) {
    std::vector<double> figures = surface.render(grid);
    for (const double error : surface.field(Quantity::kError).render(grid)) {
      figures.push_back(error);
    }
    for (const CliffLine& line : surface.cliff_lines()) figures.push_back(line.length);
    return figures;
  };
  // A cliff and a gap. The gap fill is made when it is first needed, and is then shared.
  std::vector<Point> points = lattice_points(14, franke_with_cliff);
  std::erase_if(points, [](const Point& p) { return std::hypot(p.x - 0.7, p.y - 0.7) < 0.28; });
  const Surface shared(points, {.threads = 2});
  const auto results = side_by_side([&] { return describe(shared); });
  BOOST_TEST(std::ranges::count(results, describe(shared)) == kThreads);
}

BOOST_AUTO_TEST_CASE(several_threads_find_the_outliers_that_one_does) {
  std::vector<Point> points = even_points();
  points[44].z += 50;
  const std::vector<bool> found = find_outliers(points, {.threads = kThreads});
  BOOST_TEST(found[44]);
  BOOST_TEST((found == find_outliers(points, {.threads = 1})));
}

BOOST_AUTO_TEST_CASE(several_threads_can_read_the_drivers_blocks_at_once) {
  std::string text;
  for (const Point& p : even_points()) {
    text += std::to_string(p.x) + "," + std::to_string(p.y) + "," + std::to_string(p.z) + "\n";
  }
  const std::string path = "/vsimem/threads.csv";
  VSIFCloseL(
      VSIFileFromMemBuffer(path.c_str(), reinterpret_cast<GByte*>(text.data()), text.size(), 0));
  GDALAllRegister();
  const auto read = [&] { return read_through_gdal("NLPUM:outsize=1000,2:" + path); };

  CPLSetConfigOption("GDAL_NUM_THREADS", "2");
  const auto results = side_by_side(read);
  CPLSetConfigOption("GDAL_NUM_THREADS", "1");
  const std::vector<double> expected = read();
  CPLSetConfigOption("GDAL_NUM_THREADS", nullptr);
  VSIUnlink(path.c_str());

  BOOST_TEST(expected.size() == 2000U);
  BOOST_TEST(std::ranges::count(results, expected) == kThreads);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace nlpum::test

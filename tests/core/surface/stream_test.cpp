// SPDX-License-Identifier: MIT
#include <algorithm>
#include <atomic>
#include <boost/test/unit_test.hpp>
#include <chrono>
#include <span>
#include <stdexcept>
#include <thread>
#include <vector>

#include "nlpum/surface.hpp"
#include "support/measure.hpp"
#include "support/points.hpp"

namespace nlpum::test {
namespace {

constexpr int kTile = Surface::kTileSide;

Surface small_surface(Options options, int threads) {
  options.threads = threads;
  return Surface(random_points(30, 13, franke), options);
}

/// More tiles than the queue of three threads holds, but few cells.
Grid ribbon() { return unit_grid(40 * kTile + 7, 2); }

/// Streams the grid into one raster, and checks that tiles come in reading order, one at a time.
std::vector<double> assemble(const Surface& surface, const Grid& grid) {
  std::vector<double> raster(static_cast<std::size_t>(grid.columns) * grid.rows);
  std::atomic<int> inside = 0;
  std::atomic<bool> orderly = true;
  Window due;
  const bool finished =
      surface.stream(grid, [&](const Window& tile, std::span<const double> cells) {
        if (++inside > 1 || tile.column != due.column || tile.row != due.row ||
            tile.columns != std::min(kTile, grid.columns - due.column) ||
            tile.rows != std::min(kTile, grid.rows - due.row)) {
          orderly = false;
        }
        if (tile.column + tile.row == 0) {  // Lets the other threads run into a full queue.
          std::this_thread::sleep_for(std::chrono::milliseconds(20));
        }
        for (int i = 0; i < tile.columns * tile.rows; ++i) {
          raster[(tile.row + i / tile.columns) * grid.columns + tile.column + i % tile.columns] =
              cells[i];
        }
        due = due.column + kTile < grid.columns ? Window{due.column + kTile, due.row}
                                                : Window{0, due.row + kTile};
        --inside;
        return true;
      });
  BOOST_TEST(finished);
  BOOST_TEST(orderly.load());
  return raster;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(tiles)

BOOST_AUTO_TEST_CASE_TEMPLATE(streamed_tiles_make_up_the_rendered_raster, M, Methods) {
  for (const Grid& grid : {ribbon(), unit_grid(kTile + 3, kTile + 1)}) {
    const std::vector<double> expected = small_surface(M::kOptions, 2).render(grid);
    for (const int threads : {1, 3}) {
      BOOST_TEST(
          largest_difference(assemble(small_surface(M::kOptions, threads), grid), expected) == 0);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_sink_that_cancels_is_not_called_again) {
  for (const Grid& grid : {ribbon(), unit_grid(3 * kTile, 2)}) {
    int calls = 0;
    const auto sink = [&](const Window&, std::span<const double>) { return ++calls < 2; };
    BOOST_TEST(!small_surface({}, 3).stream(grid, sink));
    BOOST_TEST(calls == 2);
  }
}

BOOST_AUTO_TEST_CASE(what_the_sink_throws_reaches_the_caller) {
  int calls = 0;
  const auto sink = [&](const Window&, std::span<const double>) {
    if (++calls == 3) {
      throw std::range_error("disk full");
    }
    return true;
  };
  BOOST_CHECK_THROW(static_cast<void>(small_surface({}, 3).stream(ribbon(), sink)),
                    std::range_error);
  BOOST_TEST(calls == 3);
}

BOOST_AUTO_TEST_CASE_TEMPLATE(steps_of_either_sign_put_cells_at_their_centres, M, Methods) {
  const Surface surface = small_surface(M::kOptions, 2);
  for (const Grid& grid : {Grid{0, 0, 0.03, 0.05, 33, 19}, Grid{1, 0, -0.03, 0.05, 33, 19},
                           Grid{0, 1, 0.03, -0.05, 33, 19}, Grid{1, 1, -0.03, -0.05, 33, 19}}) {
    const std::vector<double> cells = surface.render(grid);
    std::vector<Point> centres(cells.size());
    for (int i = 0; i < grid.columns * grid.rows; ++i) {
      centres[i] = {grid.x(i % grid.columns), grid.y(i / grid.columns), cells[i]};
    }
    BOOST_TEST(largest_error(surface, centres) < 1e-12);
  }
}

BOOST_AUTO_TEST_CASE_TEMPLATE(several_threads_may_share_a_surface, M, Methods) {
  const Surface surface = small_surface(M::kOptions, 2);
  const Grid grid = unit_grid(64, 64);
  std::vector<double> theirs;
  std::thread other([&] { theirs = surface.render(grid); });
  const std::vector<double> ours = surface.render(grid);
  other.join();
  BOOST_TEST(largest_difference(ours, theirs) == 0);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace nlpum::test

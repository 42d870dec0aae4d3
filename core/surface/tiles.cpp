// SPDX-License-Identifier: MIT
#include "surface/tiles.hpp"

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <cstddef>
#include <mutex>
#include <vector>

#include "base/parallel.hpp"
#include "nlpum/surface.hpp"
#include "surface/checks.hpp"

namespace nlpum {
namespace {

// Each tile fits the patches on its border again. With smaller tiles that would cost more than the
// extra threads gain.
constexpr int kSmallestSide = 16;

std::size_t tiles_along(int cells, int side) {
  return (static_cast<std::size_t>(cells) + side - 1) / side;
}

std::size_t offset(const Window& window, int column, int row) {
  return static_cast<std::size_t>(row - window.row) * window.columns + (column - window.column);
}

/// Halves the tiles until every thread has work.
Tiling tiling_for(const Window& window, int threads) {
  int side = Surface::kTileSide;
  while (side > kSmallestSide && !Tiling(window, side).occupies(threads)) {
    side /= 2;
  }
  return {window, side};
}

// Cells cost less on a lattice than one by one, so a tile that is wanted this much is filled whole.
constexpr double kLeastFilledShare = 0.75;

// How far computing may run ahead of the sink. A tile takes 512 KiB.
constexpr std::size_t kSlotsPerThread = 5;

/// A ring of tile buffers that threads fill in any order and that is emptied in reading order.
/// Whoever finishes the tile that is due calls the sink, unlocked, while the others compute on.
class TileQueue {
 public:
  TileQueue(const Tiling& tiles, const TileSink& sink, int threads)
      : tiles_(tiles), sink_(sink), slots_(kSlotsPerThread * threads) {}

  /// Waits for the tile's buffer to be free. Returns null if the stream has stopped.
  std::vector<double>* acquire(std::size_t index) {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return stopped_ || index < due_ + slots_.size(); });
    return stopped_ ? nullptr : &slot(index).cells;
  }

  void finish(std::size_t index) {
    std::unique_lock lock(mutex_);
    slot(index).ready = true;
    if (index != due_) {
      return;
    }
    while (!stopped_ && slot(due_).ready) {
      const std::size_t current = due_;
      lock.unlock();
      const bool go_on = sink_(tiles_[current], slot(current).cells);
      lock.lock();
      slot(current).ready = false;
      ++due_;
      stopped_ = stopped_ || !go_on;
      changed_.notify_all();
    }
  }

  void stop() {
    const std::lock_guard lock(mutex_);
    stopped_ = true;
    changed_.notify_all();
  }

  [[nodiscard]] bool stopped() {
    const std::lock_guard lock(mutex_);
    return stopped_;
  }

 private:
  struct Slot {
    std::vector<double> cells;
    bool ready = false;
  };

  Slot& slot(std::size_t index) { return slots_[index % slots_.size()]; }

  const Tiling& tiles_;
  const TileSink& sink_;
  std::vector<Slot> slots_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::size_t due_ = 0;
  bool stopped_ = false;
};

bool deliver(const Tiling& tiles, const Window& whole, std::span<const double> cells,
             const TileSink& sink) {
  std::vector<double> values;
  for (std::size_t index = 0; index < tiles.size(); ++index) {
    const Window tile = tiles[index];
    values.resize(cell_count(tile));
    copy_cells(tile, whole, cells, tile, values);
    if (!sink(tile, values)) {
      return false;
    }
  }
  return true;
}

}  // namespace

Tiling::Tiling(const Window& window, int side)
    : window_(window),
      side_(side),
      across_(tiles_along(window.columns, side)),
      down_(tiles_along(window.rows, side)) {}

Window Tiling::operator[](std::size_t index) const {
  const int column = static_cast<int>(index % across_) * side_;
  const int row = static_cast<int>(index / across_) * side_;
  return {window_.column + column, window_.row + row, std::min(side_, window_.columns - column),
          std::min(side_, window_.rows - row)};
}

bool Tiling::occupies(int threads) const {
  // Tiles differ in cost, so each thread needs several for all to finish together.
  return threads == 1 || size() >= 4 * static_cast<std::size_t>(threads);
}

void render_tile(const Interpolator& interpolator, const Grid& grid, const Window& tile,
                 std::span<double> cells) {
  // Interpolators want ascending axes; a descending one is reversed on the way in and out.
  const bool flip_x = grid.x_step < 0;
  const bool flip_y = grid.y_step < 0;
  std::vector<double> x(tile.columns);
  std::vector<double> y(tile.rows);
  for (int i = 0; i < tile.columns; ++i) {
    x[i] = grid.x(tile.column + (flip_x ? tile.columns - 1 - i : i));
  }
  for (int i = 0; i < tile.rows; ++i) {
    y[i] = grid.y(tile.row + (flip_y ? tile.rows - 1 - i : i));
  }
  interpolator.fill(x, y, cells);

  const auto row = [&](std::size_t i) { return cells.subspan(i * x.size(), x.size()); };
  for (std::size_t i = 0; flip_x && i < y.size(); ++i) {
    const auto line = row(i);
    std::reverse(line.begin(), line.end());
  }
  for (std::size_t i = 0; flip_y && i < y.size() / 2; ++i) {
    const auto line = row(i);
    std::swap_ranges(line.begin(), line.end(), row(y.size() - 1 - i).begin());
  }
}

void render_window(const Interpolator& interpolator, const Grid& grid, const Window& window,
                   std::span<double> cells, int threads) {
  const Tiling tiles = tiling_for(window, threads);
  parallel_for(tiles.size(), threads, [&](std::size_t index) {
    const Window tile = tiles[index];
    std::vector<double> values(cell_count(tile));
    render_tile(interpolator, grid, tile, values);
    copy_cells(tile, tile, values, window, cells);
  });
}

void render_wanted(const Interpolator& interpolator, const Grid& grid, const Window& window,
                   std::span<const std::uint8_t> wanted, std::span<double> cells, int threads) {
  const Tiling tiles = tiling_for(window, threads);
  parallel_for(tiles.size(), threads, [&](std::size_t index) {
    const Window tile = tiles[index];
    const auto for_each_wanted = [&](const auto& use) {
      for (int row = tile.row; row < tile.row + tile.rows; ++row) {
        for (int column = tile.column; column < tile.column + tile.columns; ++column) {
          if (const std::size_t i = offset(window, column, row); wanted[i] != 0) {
            use(column, row, cells[i]);
          }
        }
      }
    };
    std::size_t count = 0;
    for_each_wanted([&](int /*column*/, int /*row*/, double /*cell*/) { ++count; });
    if (static_cast<double>(count) >= kLeastFilledShare * static_cast<double>(cell_count(tile))) {
      std::vector<double> values(cell_count(tile));
      render_tile(interpolator, grid, tile, values);
      for_each_wanted(
          [&](int column, int row, double& cell) { cell = values[offset(tile, column, row)]; });
    } else if (count > 0) {
      std::vector<Point> positions;
      positions.reserve(count);
      for_each_wanted([&](int column, int row, double /*cell*/) {
        positions.push_back({grid.x(column), grid.y(row)});
      });
      interpolator.sample(positions);
      auto next = positions.begin();
      for_each_wanted([&](int /*column*/, int /*row*/, double& cell) { cell = next++->z; });
    }
  });
}

void copy_cells(const Window& part, const Window& from, std::span<const double> source,
                const Window& to, std::span<double> target) {
  for (int row = part.row; row < part.row + part.rows; ++row) {
    std::copy_n(&source[offset(from, part.column, row)], part.columns,
                &target[offset(to, part.column, row)]);
  }
}

bool Surface::stream(const Grid& grid, const TileSink& sink) const {
  check_grid(grid);
  check_sink(sink);
  const Window whole{0, 0, grid.columns, grid.rows};
  const Tiling tiles(whole, kTileSide);
  if (!tiles.occupies(threads_)) {
    // This raster is smaller than the queue's buffers, and render() divides it more finely among
    // the threads.
    return deliver(tiles, whole, render(grid), sink);
  }

  TileQueue queue(tiles, sink, threads_);
  std::atomic<std::size_t> next = 0;
  parallel_for(threads_, threads_, [&](std::size_t /*worker*/) {
    try {
      for (std::size_t index = next++; index < tiles.size(); index = next++) {
        std::vector<double>* cells = queue.acquire(index);
        if (cells == nullptr) {
          return;
        }
        cells->resize(cell_count(tiles[index]));
        render_tile(*interpolator_, grid, tiles[index], *cells);
        queue.finish(index);
      }
    } catch (...) {
      /// Otherwise the other threads would wait for this tile for ever.
      queue.stop();
      throw;
    }
  });
  return !queue.stopped();
}

}  // namespace nlpum

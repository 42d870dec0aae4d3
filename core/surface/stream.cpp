// SPDX-License-Identifier: MIT
#include <atomic>
#include <condition_variable>
#include <cstddef>
#include <mutex>
#include <vector>

#include "base/parallel.hpp"
#include "nlpum/surface.hpp"
#include "surface/checks.hpp"
#include "surface/tiles.hpp"

namespace nlpum {
namespace {

// How far computing may run ahead of the sink. A tile takes 512 KiB.
constexpr std::size_t kSlotsPerThread = 8;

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

bool Surface::stream(const Grid& grid, const TileSink& sink) const {
  check_grid(grid);
  check_sink(sink);
  const Window whole{0, 0, grid.columns, grid.rows};
  const Tiling tiles(whole, kTileSide);
  if (!tiles.occupies(threads_)) {
    // Such a raster is smaller than the ring, and render() shares it out in finer pieces.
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
      queue.stop();  // Or the others would wait for this tile for ever.
      throw;
    }
  });
  return !queue.stopped();
}

}  // namespace nlpum

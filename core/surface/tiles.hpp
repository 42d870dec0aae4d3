// SPDX-License-Identifier: MIT
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "base/interpolator.hpp"
#include "nlpum/geometry.hpp"

namespace nlpum {

inline std::size_t cell_count(const Window& window) {
  return static_cast<std::size_t>(window.columns) * static_cast<std::size_t>(window.rows);
}

/// A window cut into square tiles, numbered in reading order.
class Tiling {
 public:
  Tiling(const Window& window, int side);

  [[nodiscard]] std::size_t size() const { return across_ * down_; }
  [[nodiscard]] Window operator[](std::size_t index) const;

  /// Whether there are tiles enough to keep that many threads busy.
  [[nodiscard]] bool occupies(int threads) const;

 private:
  Window window_;
  int side_;
  std::size_t across_;
  std::size_t down_;
};

/// Computes one tile on the calling thread, row by row in the grid's own direction.
void render_tile(const Interpolator& interpolator, const Grid& grid, const Window& tile,
                 std::span<double> cells);

/// Computes a window of any size, its tiles in parallel.
void render_window(const Interpolator& interpolator, const Grid& grid, const Window& window,
                   std::span<double> cells, int threads);

/// As render_window(), but writes only the cells whose flag is not 0.
void render_wanted(const Interpolator& interpolator, const Grid& grid, const Window& window,
                   std::span<const std::uint8_t> wanted, std::span<double> cells, int threads);

/// Copies the cells of `part` from one window's buffer to another's. Both must contain it.
void copy_cells(const Window& part, const Window& from, std::span<const double> source,
                const Window& to, std::span<double> target);

}  // namespace nlpum

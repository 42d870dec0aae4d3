// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "job/layer_job.hpp"
#include "layout/outline.hpp"
#include "nlpum/surface.hpp"

namespace nlpum::plugin {

/// The cells of a window that are not blank.
struct KeptCells {
  Window window;                    ///< The least that holds them. It has no cells if none is kept.
  std::vector<std::uint8_t> flags;  ///< One for each of its cells: 1 if it is kept, or else 0.

  /// Takes a value for each flag, and returns the cells of a larger window, with NaN if blank.
  [[nodiscard]] std::vector<double> spread(std::span<const double> values,
                                           const Window& whole) const;
};

/// What -cutline, mask=hull and radius= leave of a layer. It is asked before any value is computed,
/// so that blank cells cost next to nothing. Threads may share one.
class Mask {
 public:
  /// A radius needs the distances to the points.
  Mask(const LayerModel& model, std::optional<Surface> distances, int threads);

  [[nodiscard]] bool keeps_all() const { return outlines_.empty() && !radius_; }

  [[nodiscard]] KeptCells kept_cells(const Grid& grid, const Window& window) const;

  /// The indices of the positions that are kept. They must be finite.
  [[nodiscard]] std::vector<std::size_t> kept_positions(std::span<const double> x,
                                                        std::span<const double> y) const;

 private:
  std::vector<Outline> outlines_;
  std::optional<double> radius_;
  std::optional<Surface> distances_;
  int threads_;
};

/// The items at these indices.
std::vector<double> picked(std::span<const double> items, std::span<const std::size_t> indices);

}  // namespace nlpum::plugin

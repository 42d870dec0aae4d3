// SPDX-License-Identifier: MIT
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "water/find/find.hpp"

namespace nlpum::water {

/// The returns in one cell.
struct Cell {
  float low = HUGE_VALF;  ///< Of the ground and the sample.
  float high = -HUGE_VALF;
  float ground_low = HUGE_VALF;
  float ground_high = -HUGE_VALF;
  float water = HUGE_VALF;  ///< The lowest that is classed as water.
  int ground_count = 0;
  int sample_count = 0;
  int water_count = 0;  ///< With those of the bed.
  bool has_bed = false;

  [[nodiscard]] bool is_classed_wet() const { return 2 * water_count > ground_count; }
  [[nodiscard]] bool has_ground() const { return ground_count > 0 && !is_classed_wet(); }
  /// Of the pulses that came back, unless they are classed as water.
  [[nodiscard]] int count() const {
    return is_classed_wet() ? 0 : std::max(ground_count, 2 * sample_count);
  }
  [[nodiscard]] float middle() const { return (low + high) / 2; }
  [[nodiscard]] float ground() const { return (ground_low + ground_high) / 2; }
};

/// The returns of a tile and its overlap, on a raster that suits their spacing.
struct Cells {
  Cells(const ReturnSource& returns, const adaptive::Box& area);

  [[nodiscard]] int size() const { return columns * rows; }
  [[nodiscard]] Point centre(int i) const {
    const int row = i / columns;
    return {box.x.low + (i % columns + 0.5) * side, box.y.low + (row + 0.5) * side};
  }

  /// Calls visit(other) for the four cells that share a side with one.
  template <class Visit>
  void for_each_beside(int i, const Visit& visit) const {
    const int column = i % columns;
    if (column > 0) visit(i - 1);
    if (column + 1 < columns) visit(i + 1);
    if (i >= columns) visit(i - columns);
    if (i + columns < size()) visit(i + columns);
  }

  /// Calls visit(other, across, up) for a square of cells round one.
  template <class Visit>
  void for_each_within(int i, int reach, const Visit& visit) const {
    const int column = i % columns;
    const int row = i / columns;
    for (int up = -std::min(reach, row); up <= std::min(reach, rows - 1 - row); ++up) {
      const int last = std::min(reach, columns - 1 - column);
      for (int across = -std::min(reach, column); across <= last; ++across)
        visit(i + up * columns + across, across, up);
    }
  }

  /// Adds to `members` the cells beside them that take(from, to) accepts, for so many steps.
  template <class Take>
  void spread(std::vector<int>& members, int steps, const Take& take) const {
    for (std::size_t first = 0; steps > 0 && first < members.size(); --steps) {
      for (const std::size_t end = members.size(); first < end; ++first) {
        const int from = members[first];
        for_each_beside(from, [&](int to) {
          if (take(from, to)) members.push_back(to);
        });
      }
    }
  }

  /// Calls use(members) for each group of chosen cells that are joined by their sides.
  template <class Use>
  void for_each_group(std::vector<std::uint8_t> is_chosen, const Use& use) const {
    std::vector<int> members;
    for (int i = 0; i < size(); ++i) {
      if (is_chosen[i] == 0) continue;
      is_chosen[i] = 0;
      members.assign(1, i);
      spread(members, size(),
             [&](int /*from*/, int to) { return std::exchange(is_chosen[to], 0); });
      use(members);
    }
  }

  adaptive::Box box;
  double spacing = 1;  ///< Of the pulses on land.
  double side = 1;
  int columns = 0;
  int rows = 0;
  std::vector<Cell> cells;
};

}  // namespace nlpum::water

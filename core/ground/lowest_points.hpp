// SPDX-License-Identifier: MIT
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <vector>

#include "base/parallel.hpp"

namespace nlpum::ground {

/// A point in metres from the corner of its raster.
struct Sample {
  float x = 0;
  float y = 0;
  float z = NAN;

  [[nodiscard]] bool exists() const { return !std::isnan(z); }
  [[nodiscard]] float distance_squared(float to_x, float to_y) const {
    return (x - to_x) * (x - to_x) + (y - to_y) * (y - to_y);
  }
  [[nodiscard]] float distance(const Sample& to) const {
    return std::sqrt(distance_squared(to.x, to.y));
  }
};

struct Offset {
  int across = 0;
  int up = 0;
};

/// The ways from a cell to its neighbours: four sides and four corners, each before its opposite.
constexpr std::array<Offset, 8> kNeighbours{
    {{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, 1}, {-1, -1}, {-1, 1}, {1, -1}}};
constexpr std::uint8_t opposite(int way) { return static_cast<std::uint8_t>(way ^ 1); }

/// One flag for each cell.
using Mask = std::vector<std::uint8_t>;

/// The lowest point of each square cell, row by row.
struct LowestPoints {
  int columns = 0;
  int rows = 0;
  float cell = 1;
  std::vector<Sample> samples;
  int threads = 1;  ///< For the work on it.

  [[nodiscard]] int size() const { return columns * rows; }
  [[nodiscard]] bool holds(int column, int row) const {
    return column >= 0 && column < columns && row >= 0 && row < rows;
  }
  [[nodiscard]] int index(int column, int row) const { return row * columns + column; }
  [[nodiscard]] int column_near(float x) const {
    return std::clamp(static_cast<int>(x / cell), 0, columns - 1);
  }
  [[nodiscard]] int row_near(float y) const {
    return std::clamp(static_cast<int>(y / cell), 0, rows - 1);
  }
  [[nodiscard]] float centre(int column_or_row) const {
    return (static_cast<float>(column_or_row) + 0.5F) * cell;
  }
  /// Under 1 where points are so dense that the doubtful ones can be spared.
  [[nodiscard]] float dense_factor() const;
  /// Over 1 where points are so sparse that they differ by more than any object is tall.
  [[nodiscard]] float sparse_factor() const;
  /// Calls visit(cell, column, row) for every cell, on all threads.
  template <class Visit>
  void for_each_cell(const Visit& visit) const {
    parallel_chunks(rows, 8, threads, [&](std::size_t first, std::size_t count) {
      for (auto row = static_cast<int>(first); row < static_cast<int>(first + count); ++row) {
        for (int column = 0; column < columns; ++column) visit(index(column, row), column, row);
      }
    });
  }
  [[nodiscard]] Mask filled() const {
    Mask mask(samples.size());
    for (int i = 0; i < size(); ++i) mask[i] = samples[i].exists() ? 1 : 0;
    return mask;
  }
};

/// A Voronoi diagram on the raster: for each cell, the cell of the nearest chosen sample.
class Voronoi {
 public:
  static constexpr int kNone = -1;

  Voronoi(const LowestPoints& lowest, const Mask& chosen);

  [[nodiscard]] int operator[](int cell) const { return owners_[cell]; }
  [[nodiscard]] float distance_squared(int cell) const { return distances_[cell]; }

  /// The first other sample whose cells are met on a way from a cell, or kNone.
  [[nodiscard]] int next_along(const LowestPoints& lowest, int column, int row, Offset way) const {
    constexpr int kFarthest = 24;  // In cells.
    const int own = owners_[lowest.index(column, row)];
    for (int step = 1; step <= kFarthest; step += 1 + step / 4) {
      if (!lowest.holds(column + step * way.across, row + step * way.up)) break;
      const int other = owners_[lowest.index(column + step * way.across, row + step * way.up)];
      if (other != own) return other;
    }
    return kNone;
  }
  /// Gives up the samples that are no longer chosen, and returns the cells that had them.
  Mask keep(const LowestPoints& lowest, const Mask& chosen);
  /// Chooses one more sample. `taken` gets the cells that are now nearest to it.
  void add(const LowestPoints& lowest, int sample, std::vector<int>& taken);

 private:
  void fill(const LowestPoints& lowest, const Mask& is_open);

  std::vector<int> owners_;
  std::vector<float> distances_;
};

}  // namespace nlpum::ground

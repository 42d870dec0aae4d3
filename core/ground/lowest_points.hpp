// SPDX-License-Identifier: MIT
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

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

/// One flag for each cell.
using Mask = std::vector<std::uint8_t>;

/// The lowest point of each square cell, row by row.
struct LowestPoints {
  int columns = 0;
  int rows = 0;
  float cell = 1;
  std::vector<Sample> samples;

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
  [[nodiscard]] Mask filled() const {
    Mask mask(samples.size());
    for (int i = 0; i < size(); ++i) mask[i] = samples[i].exists() ? 1 : 0;
    return mask;
  }
};

/// How near a cell is to the points.
enum Coverage : std::uint8_t { kOutside, kInVoid, kSurveyed };

/// The Coverage of each cell.
Mask coverage_of(const LowestPoints& lowest);

/// A Voronoi diagram on the raster: for each cell, the cell of the nearest chosen sample.
class Voronoi {
 public:
  static constexpr int kNone = -1;

  Voronoi(const LowestPoints& lowest, const Mask& chosen);

  [[nodiscard]] int operator[](int cell) const { return owners_[cell]; }
  [[nodiscard]] float distance_squared(int cell) const { return distances_[cell]; }

  /// Chooses one more sample. `taken` gets the cells that are now nearest to it.
  void add(const LowestPoints& lowest, int sample, std::vector<int>& taken);

 private:
  std::vector<int> owners_;
  std::vector<float> distances_;
};

}  // namespace nlpum::ground

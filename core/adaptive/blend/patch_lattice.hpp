// SPDX-License-Identifier: MIT
#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include "adaptive/patch/evaluation.hpp"

namespace nlpum::adaptive {

struct IndexRange {
  std::size_t first;
  std::size_t last;
};

/// The values that lie within the radius. The bisection has no branch, which could not be
/// predicted.
inline IndexRange within(std::span<const double> ascending, double centre, double radius) {
  if (ascending.empty()) {
    return {0, 0};
  }
  const double low = centre - radius;
  const double high = centre + radius;
  std::size_t first = 0;
  std::size_t last = 0;
  for (std::size_t count = ascending.size(); count > 1; count -= count / 2) {
    first += count / 2 * static_cast<std::size_t>(ascending[first + count / 2 - 1] < low);
    last += count / 2 * static_cast<std::size_t>(ascending[last + count / 2 - 1] <= high);
  }
  return {first + (ascending[first] < low ? 1 : 0), last + (ascending[last] <= high ? 1 : 0)};
}

/// The fit of a wide patch, summed on a square lattice over its disc and interpolated by
/// Catmull-Rom cubics. The lattice is tied to the disc, so no value depends on which others are
/// asked for. Each point gets a small bump that makes the value exact there. Positions are in
/// radii.
class PatchLattice {
 public:
  /// Sums the nodes that the positions in `wanted` need.
  void build(const Patch& patch, const Box& wanted);

  [[nodiscard]] double at(double x, double y) const;

  /// As at(), bit for bit, at each crossing of two ascending axes. The rows have the length of x,
  /// and the last is followed by Queries::kPadding spare values.
  std::span<const double> fill(std::span<const double> x, std::span<const double> y);

 private:
  /// The four nodes that a position is interpolated from, along one axis.
  struct Taps {
    int first;
    std::array<double, 4> weights;

    [[nodiscard]] double of(const double* nodes, std::size_t stride) const {
      return (weights[0] * nodes[0] + weights[1] * nodes[stride]) +
             (weights[2] * nodes[2 * stride] + weights[3] * nodes[3 * stride]);
    }
  };

  struct Bump {
    Vector centre;
    double radius;
    double height = 0;
    double scale = 1 / square(radius);

    [[nodiscard]] double at(double x, double y) const {
      const double rest = 1 - (square(x - centre.x) + square(y - centre.y)) * scale;
      const double positive = (rest + std::abs(rest)) / 2;  // With no branch.
      return height * positive * positive * positive;
    }
  };

  [[nodiscard]] Taps taps_at(double position) const;
  [[nodiscard]] double interpolate(double x, double y) const;
  void sum_nodes(const Patch& patch, const Box& wanted);
  void add_bumps(const Patch& patch, const Box& wanted);

  int steps_ = 0;
  int side_ = 0;
  int first_row_ = 0;
  int end_row_ = 0;
  std::vector<double> nodes_;  ///< Column by column.
  std::vector<Bump> bumps_;
  std::vector<double> rows_;  ///< Each row of nodes, interpolated to the columns.
  std::vector<double> values_;
  Queries queries_;
};

}  // namespace nlpum::adaptive

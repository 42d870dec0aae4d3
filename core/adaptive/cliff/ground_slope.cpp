// SPDX-License-Identifier: MIT
#include "adaptive/cliff/ground_slope.hpp"

#include <cmath>

#include "adaptive/cliff/columns.hpp"
#include "adaptive/stencil/neighbours.hpp"

namespace nlpum::adaptive {

Vector ground_slope(const Stencil& stencil, const Column& heights) {
  const std::array<int, kSlots> nearest = nearest_neighbours(stencil);
  Column x{};
  Column y{};
  Column rise{};
  for (int i = 0; i < stencil.size; ++i) {
    const int j = nearest[i];
    const double scale = 1 / std::sqrt(stencil.distance_squared(i, j) + 1e-30);
    x[i] = (stencil.x[i] - stencil.x[j]) * scale;
    y[i] = (stencil.y[i] - stencil.y[j]) * scale;
    rise[i] = (heights[i] - heights[j]) * scale;
  }
  // Least absolute deviations, by reweighting.
  const double least_miss = 0.02 * stencil.heights.length();
  Vector slope;
  for (int round = 0; round < 4; ++round) {
    Column weighted_x;
    Column weighted_y;
    for (int i = 0; i < kSlots; ++i) {
      const double weight =
          least_miss / (std::abs(rise[i] - slope.x * x[i] - slope.y * y[i]) + least_miss);
      weighted_x[i] = weight * x[i];
      weighted_y[i] = weight * y[i];
    }
    const double xx = dot(weighted_x, x);
    const double xy = dot(weighted_x, y);
    const double yy = dot(weighted_y, y);
    const Vector pull{dot(weighted_x, rise), dot(weighted_y, rise)};
    const double determinant = xx * yy - xy * xy + 1e-6 * square(xx + yy);
    slope = {(yy * pull.x - xy * pull.y) / determinant, (xx * pull.y - xy * pull.x) / determinant};
  }
  return slope;
}

}  // namespace nlpum::adaptive

// SPDX-License-Identifier: MIT
#include "adaptive/gap/visibility.hpp"

#include <cmath>

#include "adaptive/common/numerics.hpp"
#include "adaptive/gap/constants.hpp"
#include "adaptive/gap/lattice.hpp"

namespace nlpum::adaptive {
namespace {

/// The farthest node of a bicubic spline, and the farthest neighbour, in node spacings.
constexpr double kSplineReach = 2.83;
constexpr double kNeighbourReach = 1.42;

}  // namespace

bool NodeVisibility::reaches(Vector place, double radius) const {
  if (barriers_.empty()) {
    return false;
  }
  const Vector centre = frame_.place(place.x, place.y);
  return barriers_.reach_into({centre.x, centre.y, radius * frame_.spacing});
}

bool NodeVisibility::frame_is_clear() const {
  return !reaches({side_ / 2.0, side_ / 2.0}, 0.75 * side_);
}

bool NodeVisibility::is_clear(Vector place) const { return !reaches(place, kSplineReach); }

bool NodeVisibility::hides(Vector place, int column, int row) const {
  return barriers_.hide(frame_.place(column, row), frame_.place(place.x, place.y));
}

std::vector<int> NodeVisibility::cut_nodes() const {
  std::vector<int> cut;
  for (int node = frame_is_clear() ? side_ * side_ : 0; node < side_ * side_; ++node) {
    const int column = node % side_;
    const int row = node / side_;
    const Vector place{1.0 * column, 1.0 * row};
    if (!reaches(place, kNeighbourReach)) {
      continue;
    }
    for (int i = 0; i < 9; ++i) {
      if (i != 4 && hides(place, column + i % 3 - 1, row + i / 3 - 1)) {
        cut.push_back(node);
        break;
      }
    }
  }
  return cut;
}

double NodeVisibility::sum(Vector place, const Weights& across, const Weights& down,
                           const Coefficient& coefficient) const {
  const int first_column = static_cast<int>(place.x) - 1;
  const int first_row = static_cast<int>(place.y) - 1;
  const double datum = coefficient(first_column + 1, first_row + 1);
  // Each of the sums is over the terms 1, x and y of a plane about the place.
  std::array<double, 3> hidden{};
  SmallSystem<3> plane{};
  double seen_sum = 0;
  double hidden_sum = 0;
  for (int j = -1; j <= 4; ++j) {
    for (int i = -1; i <= 4; ++i) {
      const int column = first_column + i;
      const int row = first_row + j;
      if (std::min(column, row) < 0 || std::max(column, row) >= side_) {
        continue;
      }
      const std::array terms{1.0, column - place.x, row - place.y};
      const double height = coefficient(column, row) - datum;
      const double weight = i >= 0 && i < 4 && j >= 0 && j < 4 ? across[i] * down[j] : 0;
      const double nearness =
          square(std::max(1 - (square(terms[1]) + square(terms[2])) / square(kPlaneReach), 0.0));
      if (weight + nearness > 0 && hides(place, column, row)) {
        hidden_sum += weight * height;
        for (int a = 0; a < 3; ++a) {
          hidden[a] += weight * terms[a];
        }
        continue;
      }
      seen_sum += weight * height;
      for (int a = 0; a < 3; ++a) {
        plane.values[a] += nearness * terms[a] * height;
        for (int b = a; b < 3; ++b) {
          plane.matrix[a][b] += nearness * terms[a] * terms[b];
        }
      }
    }
  }
  plane.matrix[1][1] += kPlaneRidge * plane.matrix[0][0];
  plane.matrix[2][2] += kPlaneRidge * plane.matrix[0][0];
  // If faults hide every node, the hidden nodes are used as they are.
  if (plane.matrix[0][0] > 0 && plane.solve(3)) {
    hidden_sum =
        hidden[0] * plane.values[0] + hidden[1] * plane.values[1] + hidden[2] * plane.values[2];
  }
  return datum + seen_sum + hidden_sum;
}

double NodeVisibility::spline_value(Vector place, const Coefficient& coefficient) const {
  return sum(place, cubic_weights(place.x - std::floor(place.x)),
             cubic_weights(place.y - std::floor(place.y)), coefficient);
}

}  // namespace nlpum::adaptive

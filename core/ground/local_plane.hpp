// SPDX-License-Identifier: MIT
#pragma once

#include <array>

#include "ground/lowest_points.hpp"

namespace nlpum::ground {

/// How a point lies to the plane through the ground samples around it.
struct Residual {
  float height = HUGE_VALF;
  float distance = 0;   ///< To the nearest of those samples.
  float roughness = 0;  ///< Their own spread about the plane.
  float slope = 0;
  float off_centre = 0;  ///< The distance from their centroid, over which the slope is carried on.
};

/// How far from the plane a point may lie and be ground. The parts add up.
struct Tolerance {
  double step;
  double per_distance;
  double per_roughness;
  double per_slope;
};

/// The ground samples around a position: the first ones that are met in eight directions.
class Surroundings {
 public:
  /// The search starts `from` cells away, and passes over the sample `left_out`.
  Surroundings(const LowestPoints& lowest, const Voronoi& nearest, const Sample& point, int from,
               int left_out);

  [[nodiscard]] Residual residual() const { return fit(false); }

  /// Whether the point is within the tolerance of the plane. Beside a cliff, the plane through the
  /// samples on its own side will do.
  [[nodiscard]] bool admit(const Tolerance& tolerance, float factor);

 private:
  [[nodiscard]] Residual fit(bool own_side) const;

  /// Adds the first `wanted` samples that are met in each direction.
  void search(int wanted);
  void add(int sample);

  const LowestPoints& lowest_;
  const Voronoi& nearest_;
  Sample point_;
  int from_;
  int searched_ = 0;                ///< How many samples were wanted in each direction.
  static constexpr int kMost = 17;  ///< The nearest, and two in each direction.
  std::array<int, kMost> found_{};
  std::array<Sample, kMost> offsets_;
  int count_ = 0;
};

}  // namespace nlpum::ground

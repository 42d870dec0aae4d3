// SPDX-License-Identifier: MIT
#include "ground/local_plane.hpp"

#include <algorithm>

#include "ground/constants.hpp"

namespace nlpum::ground {

Surroundings::Surroundings(const LowestPoints& lowest, const Voronoi& nearest, const Sample& point,
                           int from, int left_out)
    : cell_(lowest.cell) {
  constexpr int kFarthest = 24;  // In cells.
  const int column = lowest.column_near(point.x);
  const int row = lowest.row_near(point.y);
  std::array<int, kMost> found{};
  const auto add = [&](int sample) {
    if (sample == Voronoi::kNone || std::count(found.begin(), found.begin() + count_, sample) > 0)
      return;
    const Sample& other = lowest.samples[sample];
    found[count_] = sample;
    offsets_[count_++] = {other.x - point.x, other.y - point.y, other.z - point.z};
  };
  const int own = nearest[lowest.index(column, row)];
  if (own != left_out) add(own);
  // Where the ground is on one side only, its slope shows in the second sample that is met.
  const int wanted = own == lowest.index(column, row) ? 1 : 2;
  for (const auto& [across, up] : kNeighbours) {
    int last = own;
    for (int step = from, met = 0; met < wanted && step <= kFarthest; step += 1 + step / 4) {
      if (!lowest.holds(column + step * across, row + step * up)) break;
      const int sample = nearest[lowest.index(column + step * across, row + step * up)];
      if (sample == last || sample == own) continue;
      add(last = sample);
      ++met;
    }
  }
}

Residual Surroundings::fit(bool own_side) const {
  std::array<float, kMost> weights{};
  float total = 0;
  Sample mean{0, 0, 0};
  float closest = HUGE_VALF;
  float highest = -HUGE_VALF;
  int used = 0;
  for (int i = 0; i < count_; ++i) {
    const Sample& offset = offsets_[i];
    const float squared = offset.distance_squared(0, 0);
    if (own_side &&
        (offset.z > kClearance * cell_ || squared > kNearRadius * kNearRadius * cell_ * cell_ ||
         std::abs(offset.z) > kLowWall + kSteepSlope * std::sqrt(squared)))
      continue;
    ++used;
    highest = std::max(highest, offset.z);
    closest = std::min(closest, squared);
    const float inverse = 1 / (squared + cell_ * cell_);
    const float weight = weights[i] = inverse * inverse;
    total += weight;
    mean = {mean.x + weight * offset.x, mean.y + weight * offset.y, mean.z + weight * offset.z};
  }
  if (used < (own_side ? 3 : 1)) return {};
  mean = {mean.x / total, mean.y / total, mean.z / total};

  // The small start keeps the plane level across samples that lie in a line.
  double xx = 0.01 * cell_ * cell_;
  double yy = xx;
  double xy = 0;
  double xz = 0;
  double yz = 0;
  double zz = 0;
  for (int i = 0; i < count_; ++i) {
    const double weight = weights[i] / total;
    const double x = offsets_[i].x - mean.x;
    const double y = offsets_[i].y - mean.y;
    const double z = offsets_[i].z - mean.z;
    xx += weight * x * x;
    yy += weight * y * y;
    xy += weight * x * y;
    xz += weight * x * z;
    yz += weight * y * z;
    zz += weight * z * z;
  }
  const double east = (xz * yy - yz * xy) / (xx * yy - xy * xy);
  const double north = (yz * xx - xz * xy) / (xx * yy - xy * xy);
  const double slope = std::sqrt(east * east + north * north);
  // A slope that is carried on far would reach any roof.
  const double level =
      std::min(mean.z - east * mean.x - north * mean.y, highest + slope * kExtrapolation * cell_);
  return {static_cast<float>(-level), std::sqrt(closest),
          static_cast<float>(std::sqrt(std::max(zz - east * xz - north * yz, 0.0))),
          static_cast<float>(slope)};
}

bool Surroundings::admit(const Tolerance& tolerance, float factor) const {
  const Residual whole = fit(false);
  const auto is_within = [&](const Residual& residual) {
    const double most =
        tolerance.step +
        tolerance.per_distance * std::min<double>(residual.distance, 2 * kNearRadius * cell_) +
        tolerance.per_roughness * std::min(residual.roughness, kClearance / 2 * cell_) +
        tolerance.per_slope * std::min(residual.slope, 2.0F) * cell_;
    return residual.height <= factor * most &&
           -residual.height <= most + kSteepSlope * whole.distance;
  };
  return is_within(whole) || (whole.roughness > kLowWall / 2 && is_within(fit(true)));
}

}  // namespace nlpum::ground

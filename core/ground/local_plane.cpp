// SPDX-License-Identifier: MIT
#include "ground/local_plane.hpp"

#include <algorithm>
#include <utility>

#include "ground/constants.hpp"

namespace nlpum::ground {

Surroundings::Surroundings(const LowestPoints& lowest, const Voronoi& nearest, const Sample& point,
                           int from, int left_out)
    : lowest_(lowest), nearest_(nearest), point_(point), from_(from) {
  const int cell = lowest.index(lowest.column_near(point.x), lowest.row_near(point.y));
  if (nearest[cell] != left_out) add(nearest[cell]);
  // Where the ground is on one side only, its slope shows in the second sample that is met.
  search(nearest[cell] == cell ? 1 : 2);
}

void Surroundings::add(int sample) {
  if (sample == Voronoi::kNone || std::count(found_.begin(), found_.begin() + count_, sample) > 0)
    return;
  const Sample& other = lowest_.samples[sample];
  found_[count_] = sample;
  offsets_[count_++] = {other.x - point_.x, other.y - point_.y, other.z - point_.z};
}

void Surroundings::search(int wanted) {
  constexpr int kFarthest = 24;  // In cells.
  if (std::exchange(searched_, wanted) == wanted) return;
  const int column = lowest_.column_near(point_.x);
  const int row = lowest_.row_near(point_.y);
  const int own = nearest_[lowest_.index(column, row)];
  for (const auto& [across, up] : kNeighbours) {
    int last = own;
    for (int step = from_, met = 0; met < wanted && step <= kFarthest; step += 1 + step / 4) {
      if (!lowest_.holds(column + step * across, row + step * up)) break;
      const int sample = nearest_[lowest_.index(column + step * across, row + step * up)];
      if (sample == last || sample == own) continue;
      add(last = sample);
      ++met;
    }
  }
}

Residual Surroundings::fit(bool own_side) const {
  const float cell = lowest_.cell;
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
        (offset.z > kClearance * cell || squared > kNearRadius * kNearRadius * cell * cell ||
         std::abs(offset.z) > kLowWall + kSteepSlope * std::sqrt(squared)))
      continue;
    ++used;
    highest = std::max(highest, offset.z);
    closest = std::min(closest, squared);
    // A sample beyond a cliff counts as if it were as far away as a bank would put it.
    const float run = offset.z / kSteepSlope;
    const float inverse = 1 / std::max(squared + cell * cell, run * run);
    const float weight = weights[i] = inverse * inverse;
    total += weight;
    mean = {mean.x + weight * offset.x, mean.y + weight * offset.y, mean.z + weight * offset.z};
  }
  if (used < (own_side ? 3 : 1)) return {};
  mean = {mean.x / total, mean.y / total, mean.z / total};

  // The small start keeps the plane level across samples that lie in a line.
  double xx = 0.01 * cell * cell;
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
      std::min(mean.z - east * mean.x - north * mean.y, highest + slope * kExtrapolation * cell);
  return {static_cast<float>(-level), std::sqrt(closest),
          static_cast<float>(std::sqrt(std::max(zz - east * xz - north * yz, 0.0))),
          static_cast<float>(slope), std::sqrt(mean.distance_squared(0, 0))};
}

bool Surroundings::admit(const Tolerance& tolerance, float factor) {
  const float cell = lowest_.cell;
  const Residual whole = fit(false);
  const auto is_within = [&](const Residual& residual) {
    // A crest is reached from one side, but a shrub has ground all round it.
    const float carried = std::lerp(cell, std::min(residual.off_centre, cell), 0.5F);
    const double most =
        tolerance.step +
        tolerance.per_distance * std::min<double>(residual.distance, kNearRadius * cell) +
        tolerance.per_roughness * std::min(residual.roughness, kClearance / 2 * cell) +
        tolerance.per_slope * std::min(residual.slope, 2.0F) * carried;
    return residual.height <= factor * most &&
           -residual.height <= most + kSteepSlope * whole.distance;
  };
  if (is_within(whole)) return true;
  if (whole.roughness <= kLowWall / 2) return false;
  // The cells along a cliff's lip have their lowest points at its foot, so look past them.
  search(2);
  return is_within(fit(true)) || is_within(fit(false));
}

}  // namespace nlpum::ground

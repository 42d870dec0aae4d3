// SPDX-License-Identifier: MIT
// Means of points that have their own noise. A point's weight is the inverse of its variance.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "base/extent.hpp"
#include "index/constants.hpp"
#include "index/noisy_point.hpp"

namespace nlpum::adaptive {

/// A point's weight over that of the most precise one. It cannot overflow, and beside an exact
/// point only exact points have any.
inline double relative_weight(double noise, double least_noise) {
  return noise == least_noise ? 1 : square(least_noise / noise);
}

/// The weighted mean in x, y and z, with the standard deviation of that mean.
class WeightedMean {
 public:
  void add(const NoisyPoint& point) {
    if (weight_ == 0) {
      best_ = point;
    } else if (point.noise < best_.noise) {
      const double scale = relative_weight(best_.noise, point.noise);
      sum_ = {scale * (sum_.x + weight_ * (best_.x - point.x)),
              scale * (sum_.y + weight_ * (best_.y - point.y)),
              scale * (sum_.z + weight_ * (best_.z - point.z))};
      weight_ *= scale;
      best_ = point;
    }
    const double weight = relative_weight(point.noise, best_.noise);
    sum_.x += weight * (point.x - best_.x);
    sum_.y += weight * (point.y - best_.y);
    sum_.z += weight * (point.z - best_.z);
    weight_ += weight;
  }

  /// Needs a point.
  [[nodiscard]] NoisyPoint mean() const {
    return {{best_.x + sum_.x / weight_, best_.y + sum_.y / weight_, best_.z + sum_.z / weight_},
            best_.noise / std::sqrt(weight_)};
  }

 private:
  /// The most precise point so far. Offsets and weights are relative to it, so an exact point comes
  /// through to the last bit.
  NoisyPoint best_;
  Point sum_;
  double weight_ = 0;
};

/// As robust_centroid(), by weight. `scan(use)` must call `use` with each point.
/// `select(rank, value, votes)` must return the value(point) that has `rank` others below it, when
/// each counts votes(point) times.
template <class Scan, class Select>
NoisyPoint weighted_centroid(const Scan& scan, const Select& select) {
  Box box;
  Range noise;
  scan([&](const NoisyPoint& point) {
    box.x.add(point.x);
    box.y.add(point.y);
    noise.add(point.noise);
  });
  // Whole votes add up alike in any order, in memory and in files. 2^40 points cannot overflow.
  static constexpr std::uint64_t kMostVotes = 1 << 24;
  const auto votes = [&](const NoisyPoint& point) {
    return static_cast<std::uint64_t>(kMostVotes * relative_weight(point.noise, noise.low));
  };
  std::uint64_t total = 0;
  scan([&](const NoisyPoint& point) { total += votes(point); });

  const double median = select(
      total / 2, [](const NoisyPoint& point) { return point.z; }, votes);
  const double usual_noise = select(
      total / 2, [](const NoisyPoint& point) { return point.noise; }, votes);
  const auto deviation = [median](const NoisyPoint& point) { return std::abs(point.z - median); };
  // This takes in the votes of the best point and half of the rest. With half of all, a point that
  // has a majority would make outliers of all the others.
  const double usual_deviation = select((total + kMostVotes - 1) / 2, deviation, votes);

  WeightedMean kept;
  scan([&](const NoisyPoint& point) {
    const double spread = std::max({usual_deviation, usual_noise, point.noise});
    // No number of far rougher points can prove a precise one wrong.
    if (deviation(point) <= kOutlierDeviations * spread ||
        kOutlierDeviations * point.noise < usual_noise) {
      kept.add(point);
    }
  });
  NoisyPoint centroid = kept.mean();
  // Rounding must not carry the centroid out of its bin.
  centroid.x = std::clamp(centroid.x, box.x.low, box.x.high);
  centroid.y = std::clamp(centroid.y, box.y.low, box.y.high);
  return centroid;
}

}  // namespace nlpum::adaptive

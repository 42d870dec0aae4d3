// SPDX-License-Identifier: MIT
#pragma once

#include <algorithm>

#include "ground/lowest_points.hpp"

namespace nlpum::ground {

/// The minmod limiter: the gentler of two slopes, or 0 if they disagree. NaN stands for none.
inline float gentler(float first, float second) {
  return first * second > 0 ? (std::abs(first) < std::abs(second) ? first : second) : 0;
}

/// The broad slope of the lowest points, which lets a hillside count as smooth. A wall or a cliff
/// adds nothing to it.
class Trend {
 public:
  explicit Trend(const LowestPoints& lowest);

  /// How much the trend rises from one sample to another.
  [[nodiscard]] float rise(const Sample& from, const Sample& to) const {
    const Gradient& gradient = gradients_[block_of(from)];
    return gradient.x * (to.x - from.x) + gradient.y * (to.y - from.y);
  }

  /// How much higher `to` is than both level ground and the trend explain. Negative if lower.
  [[nodiscard]] float step(const Sample& from, const Sample& to) const {
    const float along = gentler(rise(from, to), -rise(to, from));
    const float change = to.z - from.z;
    return change - std::clamp(change, std::min(along, 0.0F), std::max(along, 0.0F));
  }

 private:
  struct Gradient {
    float x = 0;
    float y = 0;
  };

  [[nodiscard]] int block_of(const Sample& sample) const {
    return static_cast<int>(sample.y * per_metre_) * columns_ +
           static_cast<int>(sample.x * per_metre_);
  }

  float per_metre_;
  int columns_;
  std::vector<Gradient> gradients_;
};

}  // namespace nlpum::ground

// SPDX-License-Identifier: MIT
#include "adaptive/gap/limiter.hpp"

#include <cmath>

namespace nlpum::adaptive {
namespace {

/// A misfit of this share of the local range, or more, means a step.
constexpr float kStepMisfit = 0.2F;

}  // namespace

void Limiter::set(const Spline& spline, std::span<const Centroid> centroids, double scale,
                  NodeValues& misfits, NodeValues& scratch) {
  const double datum = spline[kBlockNodes / 2];
  const auto height = [&](double z) { return static_cast<float>(scale * (z - datum)); };
  for (int node = 0; node < kBlockNodes; ++node) {
    room_above_[node] = height(spline[node]);
    room_below_[node] = -room_above_[node];
    misfits[node] = 0;
  }
  for (const Centroid& centroid : centroids) {
    room_above_[centroid.node] = std::max(room_above_[centroid.node], height(centroid.z));
    room_below_[centroid.node] = std::max(room_below_[centroid.node], -height(centroid.z));
    misfits[centroid.node] = static_cast<float>(std::abs(scale * centroid.misfit));
  }
  for (NodeValues* values : {&room_above_, &room_below_, &misfits}) {
    dilate(*values, {1, 3}, scratch);
  }
  for (int node = 0; node < kBlockNodes; ++node) {
    const float spare = room_above_[node] + room_below_[node] - misfits[node] / kStepMisfit;
    const float margin = (spare + std::abs(spare)) / 2;
    room_above_[node] += margin - height(spline[node]);
    room_below_[node] += margin + height(spline[node]);
  }
}

void Limiter::apply(NodeValues& correction) {
  for (int node = 0; node < kBlockNodes; ++node) {
    const float above = room_above_[node];
    const float below = -room_below_[node];
    const float wanted = correction[node];
    const float allowed = std::max(below, std::min(above, wanted));
    correction[node] = allowed;
    room_above_[node] -= allowed;
    room_below_[node] += allowed;
  }
}

}  // namespace nlpum::adaptive

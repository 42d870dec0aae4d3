// SPDX-License-Identifier: MIT
#pragma once

#include <cmath>

#include "base/pointwise.hpp"
#include "index/point_tree.hpp"

namespace nlpum {

/// The distance to the nearest point.
class DistanceField final : public Pointwise {
 public:
  explicit DistanceField(adaptive::PointTree tree) : tree_(std::move(tree)) {}

  void sample(std::span<Point> positions) const override {
    std::array<adaptive::PointTree::Neighbour, 1> room{};
    for (Point& position : positions) {
      position.z = std::sqrt(tree_.nearest(position.x, position.y, room).front().distance_squared);
    }
  }

 private:
  adaptive::PointTree tree_;
};

}  // namespace nlpum

// SPDX-License-Identifier: MIT
#include "adaptive/gap/rim.hpp"

#include <cmath>

#include "adaptive/common/numerics.hpp"
#include "adaptive/gap/centroids.hpp"
#include "adaptive/gap/constants.hpp"
#include "adaptive/gap/node_values.hpp"

namespace nlpum::adaptive {
namespace {

constexpr float kNowhere = 1000;

/// The point that is nearest to a node.
struct NearestPoint {
  float x = kNowhere;  ///< In node spacings from the block's first node.
  float y = kNowhere;
  float distance_squared = kNowhere * kNowhere;
  float height = 0;  ///< Above the lowest, as a fraction of the relief.
};

struct RimWork {
  BlockArray<NearestPoint> nearest;
  NodeValues heights, weights, scratch;
};

void offer_point(BlockArray<NearestPoint>& nearest, int column, int row, NearestPoint point) {
  const float dx = point.x - static_cast<float>(column);
  const float dy = point.y - static_cast<float>(row);
  point.distance_squared = dx * dx + dy * dy;
  NearestPoint& best = nearest[row * kBlockSide + column];
  // A new point must be clearly nearer, so that rounding does not choose between gridded points.
  if (point.distance_squared < 0.9987F * best.distance_squared) {
    best = point;
  }
}

/// Passes each node's point on to its neighbours, in two sweeps, as a distance transform does.
void propagate(BlockArray<NearestPoint>& nearest) {
  for (const int way : {1, -1}) {
    const auto index = [way](int i) { return way > 0 ? i : kBlockSide - 1 - i; };
    for (int j = 1; j < kBlockSide - 1; ++j) {
      const int row = index(j);
      for (int i = 1; i < kBlockSide - 1; ++i) {
        const int column = index(i);
        const int node = row * kBlockSide + column;
        for (const int back : {1, kBlockSide - 1, kBlockSide, kBlockSide + 1}) {
          offer_point(nearest, column, row, nearest[node - way * back]);
        }
      }
    }
  }
}

}  // namespace

void spread_nearest(const IndexedInput& input, const std::function<double(const Point&)>& value_of,
                    const Range& range, const BlockFrame& frame, Spline& spline) {
  const OnHeap<RimWork> room;
  RimWork& work = *room;
  BlockArray<NearestPoint>& nearest = work.nearest;
  const auto point_at = [&](Vector place, double z) {
    const Vector at = frame.place(place.x, place.y);
    return NearestPoint{
        static_cast<float>(place.x), static_cast<float>(place.y), 0,
        static_cast<float>((value_of({at.x, at.y, z}) - range.low) / range.length())};
  };
  const std::vector<Centroid> centroids = node_centroids(input, frame);
  for (const Centroid& centroid : centroids) {
    nearest[centroid.node] = point_at(centroid.place, centroid.z);
  }
  // A centroid that spans a cliff lies halfway up it. So the empty nodes beside a centroid look up
  // the nearest real point.
  for (const Centroid& centroid : centroids) {
    for (const int dy : {-kBlockSide, 0, kBlockSide}) {
      for (const int dx : {-1, 0, 1}) {
        const int node = centroid.node + dy + dx;
        if (nearest[node].x < kNowhere) {
          continue;
        }
        const int row = node / kBlockSide;
        const Vector place = frame.place(node % kBlockSide, row);
        const PointTree::Neighbour found = input.nearest(place.x, place.y);
        nearest[node] = point_at(frame.local(found.point->x, found.point->y), found.point->z);
        nearest[node].distance_squared =
            static_cast<float>(found.distance_squared / square(frame.spacing));
      }
    }
  }
  propagate(nearest);
  for_inner_nodes([&](int node) {
    work.weights[node] = std::min(nearest[node].distance_squared, kFullRimWeight) + kLeastRimWeight;
    work.heights[node] = work.weights[node] * nearest[node].height;
  });
  blur(work.heights, {1, 1, 2}, work.scratch);
  blur(work.weights, {1, 1, 2}, work.scratch);
  for_inner_nodes([&](int node) {
    const double own =
        1 - smooth_step(std::sqrt(nearest[node].distance_squared), kRimReach.low, kRimReach.high);
    spline[node] +=
        own * (range.low + range.length() * work.heights[node] / work.weights[node] - spline[node]);
  });
}

}  // namespace nlpum::adaptive

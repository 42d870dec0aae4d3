// SPDX-License-Identifier: MIT
#include "adaptive/gap/centroids.hpp"

#include <memory>

#include "adaptive/gap/constants.hpp"
#include "adaptive/gap/visibility.hpp"

namespace nlpum::adaptive {
namespace {

class CentroidSums {
 public:
  CentroidSums(const PointTree& tree, const BlockFrame& frame, const Barriers& barriers)
      : tree_(tree),
        frame_(frame),
        visibility_(barriers, frame),
        is_clear_(visibility_.frame_is_clear()),
        box_(frame.inner_box()),
        datum_(tree.heights().low) {}

  void add(const Node& node) {
    if (!node.box.meets(box_)) {
      return;
    }
    const std::span<const Point> points = tree_.points(node);
    if (node.count > kNarrowNodeSamples && node.box.side() < kNarrowNode * frame_.spacing) {
      tree_.trim();
      for (std::size_t i = 0; i < kNarrowNodeSamples; ++i) {
        add(points[(2 * i + 1) * node.count / (2 * kNarrowNodeSamples)]);
      }
    } else if (node.is_leaf()) {
      tree_.trim();
      for (const Point& point : points) {
        add(point);
      }
    } else {
      for (const Node& child : tree_.children(node)) {
        add(child);
      }
    }
  }

  [[nodiscard]] std::vector<Centroid> centroids() const {
    std::vector<Centroid> found;
    found.reserve(kBlockNodes);
    for (int node = 0; node < kBlockNodes; ++node) {
      if (const auto [x, y, z, count] = sums_[node]; count > 0) {
        const double fraction = 1 / count;
        found.push_back({node, {x * fraction, y * fraction}, datum_ + z * fraction, count});
      }
    }
    return found;
  }

 private:
  struct Sum {
    double x, y, z, count;
  };

  void add(const Point& point) {
    if (box_.holds(point.x, point.y)) {
      const Vector place = frame_.local(point.x, point.y);
      const int column = static_cast<int>(2 * place.x + 1) / 2;
      const int row = static_cast<int>(2 * place.y + 1) / 2;
      if (!is_clear_ && visibility_.hides(place, column, row)) {
        return;
      }
      Sum& sum = sums_[row * kBlockSide + column];
      sum = {sum.x + place.x, sum.y + place.y, sum.z + (point.z - datum_), sum.count + 1};
    }
  }

  const PointTree& tree_;
  BlockFrame frame_;
  NodeVisibility visibility_;
  bool is_clear_;
  Box box_;
  double datum_;
  BlockArray<Sum> sums_{};
};

}  // namespace

std::vector<Centroid> node_centroids(const PointTree& tree, const BlockFrame& frame,
                                     const Barriers& barriers) {
  const auto sums = std::make_unique<CentroidSums>(tree, frame, barriers);
  sums->add(tree.root());
  return sums->centroids();
}

}  // namespace nlpum::adaptive

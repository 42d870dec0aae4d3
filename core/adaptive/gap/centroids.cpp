// SPDX-License-Identifier: MIT
#include "adaptive/gap/centroids.hpp"

#include <memory>

#include "adaptive/gap/constants.hpp"

namespace nlpum::adaptive {
namespace {

class CentroidSums {
 public:
  CentroidSums(const BlockFrame& frame, double datum)
      : frame_(frame), box_(frame.inner_box()), datum_(datum) {}

  void add(const PointTree& tree, const Node& node) {
    if (!node.box.meets(box_)) {
      return;
    }
    const std::span<const Point> points = tree.points(node);
    if (node.count > kNarrowNodeSamples && node.box.side() < kNarrowNode * frame_.spacing) {
      tree.trim();
      for (std::size_t i = 0; i < kNarrowNodeSamples; ++i) {
        add(points[(2 * i + 1) * node.count / (2 * kNarrowNodeSamples)]);
      }
    } else if (node.is_leaf()) {
      tree.trim();
      for (const Point& point : points) {
        add(point);
      }
    } else {
      for (const Node& child : tree.children(node)) {
        add(tree, child);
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
      Sum& sum = sums_[row * kBlockSide + column];
      sum = {sum.x + place.x, sum.y + place.y, sum.z + (point.z - datum_), sum.count + 1};
    }
  }

  BlockFrame frame_;
  Box box_;
  double datum_;
  BlockArray<Sum> sums_{};
};

}  // namespace

std::vector<Centroid> node_centroids(const IndexedInput& input, const BlockFrame& frame) {
  const auto sums = std::make_unique<CentroidSums>(frame, input.heights().low);
  for (const PointTree& tree : input.trees()) {
    sums->add(tree, tree.root());
  }
  return sums->centroids();
}

}  // namespace nlpum::adaptive

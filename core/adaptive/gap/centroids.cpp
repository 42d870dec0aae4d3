// SPDX-License-Identifier: MIT
#include "adaptive/gap/centroids.hpp"

#include <memory>

#include "adaptive/gap/constants.hpp"

namespace nlpum::adaptive {
namespace {

class CentroidSums {
 public:
  CentroidSums(const BlockFrame& frame, double datum)
      : frame_(frame), box_(frame.inner_box()), scale_(1 / frame.spacing), datum_(datum) {}

  void add(const PointTree& tree, const Node& node) {
    if (!node.box.meets(box_)) {
      return;
    }
    const std::span<const Point> points = tree.points(node);
    if (node.count > kNarrowNodeSamples && node.box.side() < kNarrowNode * frame_.spacing) {
      tree.trim();
      std::array<Point, kNarrowNodeSamples> samples;
      for (std::size_t i = 0; i < kNarrowNodeSamples; ++i) {
        samples[i] = points[(2 * i + 1) * node.count / (2 * kNarrowNodeSamples)];
      }
      add(samples);
    } else if (node.is_leaf()) {
      tree.trim();
      add(points);
    } else {
      for (const Node& child : tree.children(node)) {
        add(tree, child);
      }
    }
  }

  [[nodiscard]] std::vector<Centroid> centroids() const {
    // Listing the nodes first spares a branch that cannot be predicted.
    BlockArray<int> held;
    std::size_t total = 0;
    for (int node = 0; node < kBlockNodes; ++node) {
      held[total] = node;
      total += sums_[node].count > 0 ? 1 : 0;
    }
    std::vector<Centroid> found;
    found.reserve(total);
    for (const int node : std::span(held).first(total)) {
      const auto [x, y, z, count] = sums_[node];
      const double fraction = 1 / count;
      found.push_back({node, {x * fraction, y * fraction}, datum_ + z * fraction, count});
    }
    return found;
  }

 private:
  struct Sum {
    double x, y, z, count;
  };

  void add(std::span<const Point> points) {
    // Copies, which the sums cannot alias.
    const Box box = box_;
    const Point origin{frame_.first_node.x, frame_.first_node.y, datum_};
    const double scale = scale_;
    for (const Point& point : points) {
      if (box.holds(point.x, point.y)) {
        const Vector place{(point.x - origin.x) * scale, (point.y - origin.y) * scale};
        const auto column = static_cast<unsigned>(static_cast<int>(2 * place.x + 1)) / 2;
        const auto row = static_cast<unsigned>(static_cast<int>(2 * place.y + 1)) / 2;
        Sum& sum = sums_[row * kBlockSide + column];
        sum = {sum.x + place.x, sum.y + place.y, sum.z + (point.z - origin.z), sum.count + 1};
      }
    }
  }

  BlockFrame frame_;
  Box box_;
  double scale_;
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

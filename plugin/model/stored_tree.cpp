// SPDX-License-Identifier: MIT
#include "model/stored_tree.hpp"

#include "model/merge_bucket.hpp"
#include "out_of_core/branches.hpp"
#include "platform/pages.hpp"

namespace nlpum::plugin {
namespace {

using adaptive::Node;

/// One bucket's share of the tree.
struct Limb {
  StoredArray<Point> points;
  StoredArray<Node> nodes;
};

struct GrownLimb {
  std::size_t points = 0;
  std::size_t nodes = 0;
  std::size_t repeats = 0;
  std::vector<out_of_core::Branch> branches;
};

struct GrowLimb {
  Bucket bucket;
  adaptive::Bins bins;
  Limb limb;
  PartLocation location;
  std::size_t page_bytes = 0;

  GrownLimb operator()(int threads) const {
    set_page_room(page_bytes);
    const auto [points, repeats] = merge_bucket(bucket, bins, location, threads);
    auto [branches, nodes] =
        out_of_core::grow_branches(points.items(), bins, bucket.range, threads);
    limb.points.write(0, points.items());
    limb.nodes.write(0, nodes.items());
    return {points.size(), nodes.size(), repeats, std::move(branches)};
  }
};

/// Copies a limb to its place, which is known once all have grown.
struct GraftLimb {
  Limb limb;
  Limb whole;
  std::size_t points_before = 0;
  std::size_t nodes_before = 0;

  Done operator()(int /*threads*/) const {
    whole.points.write(points_before, limb.points.load().items());
    const adaptive::Buffer<Node> nodes = limb.nodes.load();
    for (Node& node : nodes.items()) out_of_core::shift(node, points_before, nodes_before);
    whole.nodes.write(nodes_before, nodes.items());
    return {};
  }
};

}  // namespace

adaptive::PointTree StoredTree::open() const {
  set_page_room(page_bytes);
  return {points.map(), nodes.map(), heights, trim_pages};
}

StoredTree store_tree(Cloud cloud, double cell_size) {
  const std::shared_ptr<Workspace> workspace = cloud.workspace();
  const Budget& budget = workspace->budget();
  const Extent extent = cloud.extent();
  const adaptive::Bins bins(extent.box, cell_size);
  std::vector<Bucket> buckets = shuffle(std::move(cloud), bins).buckets;

  StoredTree tree{
      {workspace->new_file()}, {workspace->new_file()}, extent.heights, 0, budget.page_bytes};
  std::vector<GraftLimb> grafts(buckets.size());
  std::vector<std::vector<out_of_core::Branch>> branches(buckets.size());
  workspace->run(
      buckets.size(),
      [&](std::size_t i) {
        grafts[i].limb = {{workspace->new_file()}, {workspace->new_file()}};
        return GrowLimb{buckets[i],
                        bins,
                        grafts[i].limb,
                        {workspace->new_path(), budget.batch_points},
                        budget.page_bytes};
      },
      [&](std::size_t i, GrownLimb grown) {
        buckets[i] = {};
        grafts[i].limb.points.count = grown.points;
        grafts[i].limb.nodes.count = grown.nodes;
        tree.repeats += grown.repeats;
        tree.nodes.count += 2 * grown.branches.size();  // Room for the crown.
        branches[i] = std::move(grown.branches);
      });

  for (std::size_t i = 0; i < grafts.size(); ++i) {
    GraftLimb& graft = grafts[i];
    graft.whole = {tree.points, tree.nodes};
    graft.points_before =
        std::exchange(tree.points.count, tree.points.count + graft.limb.points.count);
    graft.nodes_before = std::exchange(tree.nodes.count, tree.nodes.count + graft.limb.nodes.count);
    for (out_of_core::Branch& branch : branches[i]) {
      out_of_core::shift(branch.node, graft.points_before, graft.nodes_before);
    }
  }
  tree.nodes.write(0, out_of_core::grow_crown(joined(branches)));
  workspace->run(
      grafts.size(), [&](std::size_t i) { return grafts[i]; },
      [&](std::size_t i, Done /*done*/) { grafts[i] = {}; });
  return tree;
}

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#include "out_of_core/branches.hpp"

#include <algorithm>
#include <array>

namespace nlpum::out_of_core {
namespace {

using adaptive::Bin;
using adaptive::Node;

/// Whether `edge` lies in the least square that holds both bins, and is not that square's first.
bool cuts_square(const Bin& edge, const Bin& first, const Bin& last) {
  const int levels = first.levels_to(last);
  return first.levels_to(edge) <= levels &&
         ((edge.column | edge.row) & ((std::uint64_t{1} << levels) - 1)) != 0;
}

void find_branches(const Node& node, std::span<const Point> points, const adaptive::Bins& bins,
                   const BinRange& bucket, std::vector<Branch>& branches) {
  const Bin first = bins.of(points[node.first]);
  const Bin last = bins.of(points[node.first + node.count - 1]);
  if (!cuts_square(bucket.from, first, last) && !cuts_square(bucket.to, first, last)) {
    branches.push_back({node, first, last});
    return;
  }
  std::array<Node, 4> room;
  for (const Node& child : std::span(room.data(), split(node, points, bins, room.data()))) {
    find_branches(child, points, bins, bucket, branches);
  }
}

Node join_branches(std::span<const Branch> branches, std::vector<Node>& crown) {
  if (branches.size() == 1) {
    return branches[0].node;
  }
  Node node{.box = {}, .first = branches[0].node.first};
  for (const Branch& branch : branches) {
    node.box.add(branch.node.box);
    node.count += branch.node.count;
  }
  if (node.count <= adaptive::kLeafPoints) {
    return node;
  }
  const int level = branches.front().first.levels_to(branches.back().last) - 1;
  std::vector<Node> children;
  for (auto begin = branches.begin(); begin != branches.end();) {
    const auto end = std::partition_point(begin, branches.end(), [&](const Branch& branch) {
      return branch.first.quadrant(level) == begin->first.quadrant(level);
    });
    children.push_back(join_branches({begin, end}, crown));
    begin = end;
  }
  node.first_child = crown.size();
  node.child_count = children.size();
  crown.insert(crown.end(), children.begin(), children.end());
  return node;
}

}  // namespace

Growth grow_branches(std::span<const Point> points, const adaptive::Bins& bins,
                     const BinRange& bucket, int threads) {
  Growth growth;
  find_branches({.box = {}, .count = points.size()}, points, bins, bucket, growth.branches);
  std::vector<Node> roots(growth.branches.size());
  std::ranges::transform(growth.branches, roots.begin(), &Branch::node);
  growth.nodes = grow_nodes(std::move(roots), points, bins, threads);
  for (std::size_t i = 0; i < growth.branches.size(); ++i) {
    growth.branches[i].node = growth.nodes.items()[i];
  }
  return growth;
}

std::vector<Node> grow_crown(std::span<const Branch> branches) {
  std::vector<Node> crown(1);
  const Node root = join_branches(branches, crown);
  crown[0] = root;
  return crown;
}

}  // namespace nlpum::out_of_core

// SPDX-License-Identifier: MIT
#include "out_of_core/out_of_core.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <type_traits>

#include "base/parallel.hpp"
#include "index/bins.hpp"
#include "index/merge.hpp"

namespace nlpum::out_of_core {
namespace {

/// Whether `edge` lies in the least square that holds both bins, and is not that square's first.
bool cuts_square(const Bin& edge, const Bin& first, const Bin& last) {
  const int levels = first.levels_to(last);
  return first.levels_to(edge) <= levels &&
         ((edge.column | edge.row) & ((std::uint64_t{1} << levels) - 1)) != 0;
}

void find_subtrees(const Node& node, std::span<const Point> points, const Bins& bins,
                   const BinRange& bucket, std::vector<Subtree>& subtrees) {
  const Bin first = bins.of(points[node.first]);
  const Bin last = bins.of(points[node.first + node.count - 1]);
  if (!cuts_square(bucket.from, first, last) && !cuts_square(bucket.to, first, last)) {
    subtrees.push_back({node, first, last});
    return;
  }
  std::array<Node, 4> room;
  for (const Node& child : std::span(room.data(), split(node, points, bins, room.data()))) {
    find_subtrees(child, points, bins, bucket, subtrees);
  }
}

Node join_subtrees(std::span<const Subtree> subtrees, std::vector<Node>& top_nodes) {
  if (subtrees.size() == 1) {
    return subtrees[0].node;
  }
  Node node{.box = {}, .first = subtrees[0].node.first};
  for (const Subtree& subtree : subtrees) {
    node.box.add(subtree.node.box);
    node.count += subtree.node.count;
  }
  if (node.count <= adaptive::kLeafPoints) {
    return node;
  }
  const int level = subtrees.front().first.levels_to(subtrees.back().last) - 1;
  std::vector<Node> children;
  for (auto begin = subtrees.begin(); begin != subtrees.end();) {
    const auto end = std::partition_point(begin, subtrees.end(), [&](const Subtree& subtree) {
      return subtree.first.quadrant(level) == begin->first.quadrant(level);
    });
    children.push_back(join_subtrees({begin, end}, top_nodes));
    begin = end;
  }
  node.first_child = top_nodes.size();
  node.child_count = children.size();
  top_nodes.insert(top_nodes.end(), children.begin(), children.end());
  return node;
}

constexpr std::size_t kPointsBetweenTrims = 1024;

}  // namespace

std::vector<BinRange> choose_buckets(std::span<const Point> sample, const Bins& bins,
                                     std::size_t per_bucket) {
  std::vector<Bin> sorted(sample.size());
  std::ranges::transform(sample, sorted.begin(), [&](const Point& at) { return bins.of(at); });
  std::ranges::sort(sorted, &Bin::precedes_in_morton_order);
  std::vector<BinRange> buckets;
  Bin from;
  std::size_t held = 0;
  const auto cut_at = [&](const Bin& to) {
    if (to != from) {
      buckets.push_back({from, to});
    }
    from = to;
    held = 0;
  };
  for (auto first = sorted.begin(); first != sorted.end();) {
    const auto last = std::find_if(first, sorted.end(), [&](Bin bin) { return bin != *first; });
    const auto count = static_cast<std::size_t>(last - first);
    const bool is_crowded = 3 * count > per_bucket;
    if (is_crowded || held >= per_bucket) {
      cut_at(*first);
    }
    held += count;
    if (is_crowded) {
      cut_at(first->next());
    }
    first = last;
  }
  cut_at({std::uint64_t{1} << bins.levels(), 0});
  return buckets;
}

std::vector<std::uint32_t> find_buckets(std::span<const Point> points, const Bins& bins,
                                        std::span<const BinRange> buckets, int threads) {
  std::vector<std::uint32_t> found(points.size());
  parallel_chunks(points.size(), 1 << 14, threads, [&](std::size_t first, std::size_t count) {
    auto bucket = buckets.begin();
    for (std::size_t i = first; i < first + count; ++i) {
      const Bin bin = bins.of(points[i]);
      // A scanner's next point mostly lies beside its last.
      if (bin.precedes_in_morton_order(bucket->from) || !bin.precedes_in_morton_order(bucket->to)) {
        bucket =
            std::ranges::upper_bound(buckets, bin, &Bin::precedes_in_morton_order, &BinRange::to);
      }
      found[i] = static_cast<std::uint32_t>(bucket - buckets.begin());
    }
  });
  return found;
}

BucketNodes build_subtrees(std::span<const Point> points, const Bins& bins, const BinRange& bucket,
                           int threads) {
  BucketNodes built;
  find_subtrees({.box = {}, .count = points.size()}, points, bins, bucket, built.subtrees);
  std::vector<Node> roots(built.subtrees.size());
  std::ranges::transform(built.subtrees, roots.begin(), &Subtree::node);
  built.nodes = build_nodes(std::move(roots), points, bins, threads);
  for (std::size_t i = 0; i < built.subtrees.size(); ++i) {
    built.subtrees[i].node = built.nodes.items()[i];
  }
  return built;
}

std::vector<Node> build_top_nodes(std::span<const Subtree> subtrees) {
  std::vector<Node> top_nodes(1);
  const Node root = join_subtrees(subtrees, top_nodes);
  top_nodes[0] = root;
  return top_nodes;
}

template <class Item>
void average_runs(std::vector<std::span<const Item>> runs, Trim trim,
                  const std::function<void(const Item&)>& keep) {
  const auto is_later = [](std::span<const Item> a, std::span<const Item> b) {
    return by_value(b.front(), a.front());
  };
  std::ranges::make_heap(runs, is_later);
  std::optional<adaptive::Repeats<Item>> repeats;
  for (std::size_t done = 0; !runs.empty(); ++done) {
    std::ranges::pop_heap(runs, is_later);
    const Item& point = runs.back().front();
    if (!repeats || !repeats->add(point)) {
      if (repeats) {
        keep(repeats->mean());
      }
      repeats.emplace(point);
    }
    runs.back() = runs.back().subspan(1);
    if (runs.back().empty()) {
      runs.pop_back();
    } else {
      std::ranges::push_heap(runs, is_later);
    }
    if (done % kPointsBetweenTrims == 0) {
      trim();
    }
  }
  keep(repeats.value().mean());
}

template <class Item>
Merged merge_means(std::span<const Item> means, const Bins& bins, Trim trim) {
  if (means.size() <= kPointsBetweenTrims) {
    return sort_and_merge(std::vector<Item>(means.begin(), means.end()), bins, 1);
  }
  const auto scan = [&](const auto& use) {
    for (std::size_t i = 0; i < means.size(); ++i) {
      use(means[i]);
      if (i % kPointsBetweenTrims == 0) {
        trim();
      }
    }
  };
  Merged merged{Buffer<Point>(1)};
  if constexpr (std::is_same_v<Item, Point>) {
    const auto median_of = [&](const auto& value) {
      return select(means.size() / 2,
                    [&](const auto& use) { scan([&](const Point& point) { use(value(point)); }); });
    };
    *merged.points.data() = adaptive::robust_centroid(means[0], scan, median_of);
  } else {
    const auto select_by_votes = [&](std::size_t rank, const auto& value, const auto& votes) {
      return select(rank, [&](const auto& use) {
        scan([&](const NoisyPoint& point) { use(value(point), votes(point)); });
      });
    };
    const NoisyPoint centroid = adaptive::weighted_centroid(scan, select_by_votes);
    merged.noise = Buffer<double>(1);
    *merged.points.data() = {centroid.x, centroid.y, centroid.z};
    *merged.noise.data() = centroid.noise;
  }
  return merged;
}

template void average_runs(std::vector<std::span<const Point>>, Trim,
                           const std::function<void(const Point&)>&);
template void average_runs(std::vector<std::span<const NoisyPoint>>, Trim,
                           const std::function<void(const NoisyPoint&)>&);
template Merged merge_means(std::span<const Point>, const Bins&, Trim);
template Merged merge_means(std::span<const NoisyPoint>, const Bins&, Trim);

}  // namespace nlpum::out_of_core

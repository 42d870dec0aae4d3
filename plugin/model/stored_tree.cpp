// SPDX-License-Identifier: MIT
#include "model/stored_tree.hpp"

#include <algorithm>
#include <random>
#include <type_traits>

#include "cloud/shuffle.hpp"
#include "platform/memory.hpp"

namespace nlpum::plugin {
namespace {

/// A file that only this run of the task uses. It is deleted when the run ends.
File private_file(const PartLocation& location) {
  const std::string path = location.prefix + std::to_string(std::random_device()());
  return File::owned(path);
}

/// An Item is a Point, or a NoisyPoint if the slices have noise.
template <class Item>
std::vector<Item> items_of(std::span<const Slice> slices) {
  PointBatch batch = load(slices);
  if constexpr (std::is_same_v<Item, Point>) {
    return std::move(batch.points);
  } else {
    return out_of_core::join_noise(std::move(batch.points), std::move(batch.noise));
  }
}

template <class Item>
out_of_core::Merged merge_oversized_bin(const Bucket& bucket, const out_of_core::Bins& bins,
                                        const PartLocation& location) {
  StoredArray<Item> sorted{private_file(location)};
  std::vector<std::size_t> ends;
  for (auto first = bucket.slices.begin(), last = first; first != bucket.slices.end();
       first = last) {
    for (std::size_t count = 0; last != bucket.slices.end() && count < location.batch_points;
         ++last) {
      count += last->count;
    }
    std::vector<Item> run = items_of<Item>({first, last});
    std::ranges::sort(run,
                      [](const Item& a, const Item& b) { return out_of_core::by_value(a, b); });
    sorted.write(sorted.count, run);
    ends.push_back(sorted.count += run.size());
  }

  const out_of_core::Buffer<Item> mapped = sorted.map();
  std::vector<std::span<const Item>> runs;
  for (std::size_t i = 0, start = 0; i < ends.size(); start = ends[i++]) {
    runs.emplace_back(mapped.items().subspan(start, ends[i] - start));
  }
  StoredArray<Item> means{private_file(location)};
  std::vector<Item> waiting;
  const auto flush = [&] {
    means.write(means.count, waiting);
    means.count += waiting.size();
    waiting.clear();
  };
  out_of_core::average_runs<Item>(std::move(runs), trim_pages, [&](const Item& mean) {
    waiting.push_back(mean);
    if (waiting.size() >= location.batch_points / 4) flush();
  });
  flush();
  out_of_core::Merged merged =
      out_of_core::merge_means<Item>(means.map().items(), bins, trim_pages);
  merged.repeats = sorted.count - means.count;
  return merged;
}

/// Sorts and merges the bucket's points. If they are one bin of more than a batch, the work goes
/// through files at `location`.
template <class Item>
out_of_core::Merged merge_bucket(const Bucket& bucket, const out_of_core::Bins& bins,
                                 const PartLocation& location, int threads) {
  std::size_t count = 0;
  for (const Slice& slice : bucket.slices) count += slice.count;
  return bucket.range.is_one_bin() && count > location.batch_points
             ? merge_oversized_bin<Item>(bucket, bins, location)
             : out_of_core::sort_and_merge(items_of<Item>(bucket.slices), bins, threads);
}

using out_of_core::Node;

/// The points, noise and nodes of one bucket, or of the whole tree.
struct TreeFiles {
  StoredArray<Point> points;
  StoredArray<double> noise;
  StoredArray<Node> nodes;
};

struct BuiltBucket {
  std::size_t points = 0;
  std::size_t noise = 0;
  std::size_t nodes = 0;
  std::size_t repeats = 0;
  std::vector<out_of_core::Subtree> subtrees;
};

struct BuildBucket {
  Bucket bucket;
  out_of_core::Bins bins;
  TreeFiles files;
  PartLocation location;
  std::size_t page_bytes = 0;

  BuiltBucket operator()(int threads) const {
    set_page_room(page_bytes);
    const auto merge =
        bucket.slices[0].has_noise ? merge_bucket<out_of_core::NoisyPoint> : merge_bucket<Point>;
    const auto [points, noise, repeats] = merge(bucket, bins, location, threads);
    auto [subtrees, nodes] =
        out_of_core::build_subtrees(points.items(), bins, bucket.range, threads);
    files.points.write(0, points.items());
    files.noise.write(0, noise.items());
    files.nodes.write(0, nodes.items());
    return {points.size(), noise.size(), nodes.size(), repeats, std::move(subtrees)};
  }
};

/// Copies a bucket's points and nodes into the whole tree, once the sizes of all buckets are known.
struct CopyBucket {
  TreeFiles files;
  TreeFiles whole;
  std::size_t points_before = 0;
  std::size_t nodes_before = 0;

  Done operator()(int /*threads*/) const {
    whole.points.write(points_before, files.points.load().items());
    whole.noise.write(points_before, files.noise.load().items());
    const out_of_core::Buffer<Node> nodes = files.nodes.load();
    for (Node& node : nodes.items()) out_of_core::shift(node, points_before, nodes_before);
    whole.nodes.write(nodes_before, nodes.items());
    return {};
  }
};

}  // namespace

out_of_core::PointTree StoredTree::open() const {
  set_page_room(page_bytes);
  return {points.map(), noise.map(), nodes.map(), heights, trim_pages};
}

StoredTree store_tree(Cloud cloud, double cell_size) {
  const std::shared_ptr<Workspace> workspace = cloud.workspace();
  const Budget& budget = workspace->budget();
  const Extent extent = cloud.extent();
  const out_of_core::Bins bins(extent.box, cell_size);
  std::vector<Bucket> buckets = shuffle(std::move(cloud), bins).buckets;

  StoredTree tree{
      {workspace->new_file()}, {workspace->new_file()}, {workspace->new_file()}, extent.heights, 0,
      budget.page_bytes};
  std::vector<CopyBucket> copies(buckets.size());
  std::vector<std::vector<out_of_core::Subtree>> subtrees(buckets.size());
  workspace->run(
      buckets.size(),
      [&](std::size_t i) {
        copies[i].files = {
            {workspace->new_file()}, {workspace->new_file()}, {workspace->new_file()}};
        return BuildBucket{buckets[i],
                           bins,
                           copies[i].files,
                           {workspace->new_path(), budget.batch_points},
                           budget.page_bytes};
      },
      [&](std::size_t i, BuiltBucket built) {
        buckets[i] = {};
        copies[i].files.points.count = built.points;
        copies[i].files.noise.count = built.noise;
        copies[i].files.nodes.count = built.nodes;
        tree.noise.count += built.noise;
        tree.repeats += built.repeats;
        tree.nodes.count += 2 * built.subtrees.size();  // Room for the top nodes.
        subtrees[i] = std::move(built.subtrees);
      });

  for (std::size_t i = 0; i < copies.size(); ++i) {
    CopyBucket& copy = copies[i];
    copy.whole = {tree.points, tree.noise, tree.nodes};
    copy.points_before =
        std::exchange(tree.points.count, tree.points.count + copy.files.points.count);
    copy.nodes_before = std::exchange(tree.nodes.count, tree.nodes.count + copy.files.nodes.count);
    for (out_of_core::Subtree& subtree : subtrees[i]) {
      out_of_core::shift(subtree.node, copy.points_before, copy.nodes_before);
    }
  }
  tree.nodes.write(0, out_of_core::build_top_nodes(joined(subtrees)));
  workspace->run(
      copies.size(), [&](std::size_t i) { return copies[i]; },
      [&](std::size_t i, Done /*done*/) { copies[i] = {}; });
  return tree;
}

}  // namespace nlpum::plugin

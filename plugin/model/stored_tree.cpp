// SPDX-License-Identifier: MIT
#include "model/stored_tree.hpp"

#include <algorithm>
#include <random>

#include "cloud/shuffle.hpp"
#include "platform/memory.hpp"

namespace nlpum::plugin {
namespace {

/// A file that only this run of the task uses. It is deleted when the run ends.
File private_file(const PartLocation& location) {
  const std::string path = location.prefix + std::to_string(std::random_device()());
  return File::owned(path);
}

std::vector<Point> points_of(std::vector<Slice> slices) {
  for (Slice& slice : slices) slice.has_noise = false;
  return load(slices).points;
}

out_of_core::Merged merge_oversized_bin(const Bucket& bucket, const out_of_core::Bins& bins,
                                        const PartLocation& location) {
  StoredArray<Point> sorted{private_file(location)};
  std::vector<std::size_t> ends;
  for (auto first = bucket.slices.begin(), last = first; first != bucket.slices.end();
       first = last) {
    for (std::size_t count = 0; last != bucket.slices.end() && count < location.batch_points;
         ++last) {
      count += last->count;
    }
    std::vector<Point> run = points_of({first, last});
    std::ranges::sort(run,
                      [](const Point& a, const Point& b) { return out_of_core::by_value(a, b); });
    sorted.write(sorted.count, run);
    ends.push_back(sorted.count += run.size());
  }

  const out_of_core::Buffer<Point> mapped = sorted.map();
  std::vector<std::span<const Point>> runs;
  for (std::size_t i = 0, start = 0; i < ends.size(); start = ends[i++]) {
    runs.emplace_back(mapped.items().subspan(start, ends[i] - start));
  }
  StoredArray<Point> means{private_file(location)};
  std::vector<Point> waiting;
  const auto flush = [&] {
    means.write(means.count, waiting);
    means.count += waiting.size();
    waiting.clear();
  };
  out_of_core::average_runs(std::move(runs), trim_pages, [&](const Point& mean) {
    waiting.push_back(mean);
    if (waiting.size() >= location.batch_points / 4) flush();
  });
  flush();
  return {out_of_core::merge_means(means.map().items(), bins, trim_pages),
          sorted.count - means.count};
}

/// Sorts and merges the bucket's points. If they are one bin of more than a batch, the work goes
/// through files at `location`.
out_of_core::Merged merge_bucket(const Bucket& bucket, const out_of_core::Bins& bins,
                                 const PartLocation& location, int threads) {
  std::size_t count = 0;
  for (const Slice& slice : bucket.slices) count += slice.count;
  return bucket.range.is_one_bin() && count > location.batch_points
             ? merge_oversized_bin(bucket, bins, location)
             : out_of_core::sort_and_merge(points_of(bucket.slices), bins, threads);
}

using out_of_core::Node;

/// The points and nodes of one bucket, or of the whole tree.
struct TreeFiles {
  StoredArray<Point> points;
  StoredArray<Node> nodes;
};

struct BuiltBucket {
  std::size_t points = 0;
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
    const auto [points, repeats] = merge_bucket(bucket, bins, location, threads);
    auto [subtrees, nodes] =
        out_of_core::build_subtrees(points.items(), bins, bucket.range, threads);
    files.points.write(0, points.items());
    files.nodes.write(0, nodes.items());
    return {points.size(), nodes.size(), repeats, std::move(subtrees)};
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
    const out_of_core::Buffer<Node> nodes = files.nodes.load();
    for (Node& node : nodes.items()) out_of_core::shift(node, points_before, nodes_before);
    whole.nodes.write(nodes_before, nodes.items());
    return {};
  }
};

}  // namespace

out_of_core::PointTree StoredTree::open() const {
  set_page_room(page_bytes);
  return {points.map(), nodes.map(), heights, trim_pages};
}

StoredTree store_tree(Cloud cloud, double cell_size) {
  const std::shared_ptr<Workspace> workspace = cloud.workspace();
  const Budget& budget = workspace->budget();
  const Extent extent = cloud.extent();
  const out_of_core::Bins bins(extent.box, cell_size);
  std::vector<Bucket> buckets = shuffle(std::move(cloud), bins).buckets;

  StoredTree tree{
      {workspace->new_file()}, {workspace->new_file()}, extent.heights, 0, budget.page_bytes};
  std::vector<CopyBucket> copies(buckets.size());
  std::vector<std::vector<out_of_core::Subtree>> subtrees(buckets.size());
  workspace->run(
      buckets.size(),
      [&](std::size_t i) {
        copies[i].files = {{workspace->new_file()}, {workspace->new_file()}};
        return BuildBucket{buckets[i],
                           bins,
                           copies[i].files,
                           {workspace->new_path(), budget.batch_points},
                           budget.page_bytes};
      },
      [&](std::size_t i, BuiltBucket built) {
        buckets[i] = {};
        copies[i].files.points.count = built.points;
        copies[i].files.nodes.count = built.nodes;
        tree.repeats += built.repeats;
        tree.nodes.count += 2 * built.subtrees.size();  // Room for the top nodes.
        subtrees[i] = std::move(built.subtrees);
      });

  for (std::size_t i = 0; i < copies.size(); ++i) {
    CopyBucket& copy = copies[i];
    copy.whole = {tree.points, tree.nodes};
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

// SPDX-License-Identifier: MIT
// The core's internal interface for points that do not fit in memory. It is not installed, and may
// change.
//
// The caller owns the files and the tasks. It calls prepare(), cuts the points into buckets, builds
// each bucket's subtrees and joins them into a PointTree. With a Storage over its files it then
// calls prepare_patch_set() or detect_outliers(), and SurfaceFactory makes the Surface.
#pragma once

#include <bit>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "adaptive/validation/folds.hpp"
#include "adaptive/validation/outliers.hpp"
#include "index/bins.hpp"
#include "index/buffer.hpp"
#include "index/merge.hpp"
#include "index/point_tree.hpp"
#include "surface/charts.hpp"
#include "surface/checks.hpp"
#include "surface/prepare.hpp"
#include "surface/surface_factory.hpp"

namespace nlpum::out_of_core {

// The parts of the index and of the method that are the same in memory and in files.
using adaptive::Bin;
using adaptive::Bins;
using adaptive::Buffer;
using adaptive::by_value;
using adaptive::detect_outliers;
using adaptive::FoldNumbers;
using adaptive::Folds;
using adaptive::Indices;
using adaptive::join_noise;
using adaptive::Merged;
using adaptive::Node;
using adaptive::NoisyPoint;
using adaptive::PointTree;
using adaptive::prepare_patch_set;
using adaptive::PreparedPatchSet;
using adaptive::sort_and_merge;
using adaptive::Trim;
using adaptive::upper_median;
using adaptive::Withheld;

/// The half-open range of bins from `from` to `to`, in Morton order.
struct BinRange {
  Bin from;
  Bin to;

  [[nodiscard]] bool is_one_bin() const { return from.next() == to; }
};

/// Divides all bins into ranges that each hold about `per_bucket` of the sampled points. A bin is
/// never divided, so one that holds a good part of that many is a range by itself.
std::vector<BinRange> choose_buckets(std::span<const Point> sample, const Bins& bins,
                                     std::size_t per_bucket);

/// For each point, which of the buckets it lies in.
std::vector<std::uint32_t> find_buckets(std::span<const Point> points, const Bins& bins,
                                        std::span<const BinRange> buckets, int threads);

/// The root of a subtree whose square lies wholly in one bucket, so that no other bucket adds
/// points to it.
struct Subtree {
  Node node;
  /// The bins of its first and last points.
  Bin first;
  Bin last;
};

struct BucketNodes {
  /// The subtrees in Morton order. Together they hold all the bucket's points.
  std::vector<Subtree> subtrees;
  Buffer<Node> nodes;
};

/// Builds the subtrees of one bucket from its sorted and merged points. Point and node indices
/// start at 0 in each bucket.
BucketNodes build_subtrees(std::span<const Point> points, const Bins& bins, const BinRange& bucket,
                           int threads);

/// Converts a node's indices from those within its bucket to those within the whole tree.
inline void shift(Node& node, std::size_t points_before, std::size_t nodes_before) {
  node.first += points_before;
  node.first_child += node.is_leaf() ? 0 : nodes_before;
}

/// Builds the nodes from the root down to the shifted subtrees of all buckets. They come first in
/// the tree, and number fewer than twice the subtrees. The whole equals the tree that PointTree
/// builds in memory.
std::vector<Node> build_top_nodes(std::span<const Subtree> subtrees);

/// This function and the next do the work of sort_and_merge() for one bin whose points do not fit
/// in memory. That happens when a stray coordinate puts a whole survey into one cell. An Item is a
/// Point or a NoisyPoint.
///
/// Merges runs that are each sorted by_value(), and calls `keep` with the mean at each position.
template <class Item>
void average_runs(std::vector<std::span<const Item>> runs, Trim trim,
                  const std::function<void(const Item&)>& keep);

/// Merges those means into one point, or keeps a pair as it is.
template <class Item>
Merged merge_means(std::span<const Item> means, const Bins& bins, Trim trim);

/// Radix selection: finds the value that has `rank` others below it, without holding the values in
/// memory. `scan(use)` must call `use` with each value, and may add how many times it counts. It is
/// run four times, and each run determines 16 bits of the answer.
template <class Scan>
double select(std::size_t rank, const Scan& scan) {
  constexpr std::uint64_t kSign = std::uint64_t{1} << 63;
  constexpr int kBits = 16;
  std::uint64_t found = 0;
  std::uint64_t settled = 0;
  for (int shift = 64 - kBits; shift >= 0; shift -= kBits) {
    std::vector<std::size_t> counts(std::size_t{1} << kBits);
    const std::uint64_t digits = counts.size() - 1;
    scan([&](double value, std::size_t times = 1) {
      // Such keys are in the order of their values.
      const auto bits = std::bit_cast<std::uint64_t>(value);
      const std::uint64_t key = (bits & kSign) != 0 ? ~bits : bits | kSign;
      counts[(key >> shift) & digits] += (key & settled) == found ? times : 0;
    });
    std::uint64_t digit = 0;
    for (; rank >= counts[digit]; ++digit) {
      rank -= counts[digit];
    }
    found |= digit << shift;
    settled |= digits << shift;
  }
  return std::bit_cast<double>((found & kSign) != 0 ? found ^ kSign : ~found);
}

}  // namespace nlpum::out_of_core

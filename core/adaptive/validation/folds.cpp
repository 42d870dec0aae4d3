// SPDX-License-Identifier: MIT
#include "adaptive/validation/folds.hpp"

#include <algorithm>

#include "adaptive/validation/constants.hpp"
#include "base/parallel.hpp"

namespace nlpum::adaptive {
namespace {

static_assert(kMostFolds <= FoldNumbers::kNone);

/// The rank of the tree's point that this one became. That is in the same bin, but need not be the
/// nearest.
std::size_t merged_rank(const PointTree& tree, const Bins& bins, const Point& point) {
  tree.trim();
  const std::span<const Point> all = tree.points();
  const Bin bin = bins.of(point);
  const auto first = std::ranges::partition_point(
      all, [&](const Point& other) { return bins.of(other).precedes_in_morton_order(bin); });
  // A bin may keep a pair of points.
  const bool is_second = all.end() - first > 1 && first[1].x == point.x && first[1].y == point.y;
  return static_cast<std::size_t>(first - all.begin()) + (is_second ? 1 : 0);
}

}  // namespace

Folds::Folds(const PointTree& tree, const Bins& bins) : bins_(bins), stretches_(tree) {
  const std::size_t size = tree.points().size();
  point_folds_ = std::min(size, std::max(kMostFolds * kMostFolds / size, kFewestFolds));
  sample_folds_ = std::min(point_folds_, (kEnoughResiduals * point_folds_ + size - 1) / size);
}

int Folds::count(Withheld withheld) const {
  if (withheld == Withheld::kStretches) {
    return stretches_.length() > 0 ? Stretches::kFolds : 0;
  }
  return static_cast<int>(withheld == Withheld::kPoints ? point_folds_ : sample_folds_);
}

Buffer<FoldNumbers> Folds::deal(const PointTree& tree, std::span<const Point> points,
                                int threads) const {
  const std::vector<std::size_t> order = in_morton_order(points, threads);
  Buffer<FoldNumbers> numbers(points.size());
  parallel_chunks(order.size(), 1 << 12, threads, [&](std::size_t first, std::size_t count) {
    for (const std::size_t i : std::span(order).subspan(first, count)) {
      // Neighbours mostly have nearby ranks, and so fall in different folds.
      const std::size_t rank = merged_rank(tree, bins_, points[i]);
      numbers.data()[i] = {
          static_cast<std::uint8_t>(rank % point_folds_),
          static_cast<std::uint8_t>(stretches_.fold(tree, rank).value_or(FoldNumbers::kNone))};
    }
  });
  return numbers;
}

}  // namespace nlpum::adaptive

// SPDX-License-Identifier: MIT
#include "filter/repeats.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>

#include "cloud/shuffle.hpp"
#include "filter/mark_repeats.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

bool is_marked(const Point& point) { return std::isnan(point.z); }

/// Where the same points go once they are marked.
Slice marked_twin(Slice slice) {
  slice.file = File(slice.file.path() + "marked");
  return slice;
}

struct MarkHeld {
  Duplicates rule;

  std::size_t operator()(PointBatch& batch, int threads) const {
    return mark_repeats(batch, rule, threads);
  }
};

struct MarkBucket {
  Bucket bucket;
  Duplicates rule;

  std::size_t operator()(int threads) const {
    PointBatch batch = load(bucket.slices);
    const std::size_t repeats = mark_repeats(batch, rule, threads);
    for (std::size_t i = 0, start = 0; rule != Duplicates::kMean && i < bucket.slices.size(); ++i) {
      marked_twin(bucket.slices[i]).save(batch, start);
      start += bucket.slices[i].count;
    }
    return repeats;
  }
};

/// Dealing a part again tells where each of its points went.
struct FetchMarks {
  Partitioner partitioner;
  Slice marked;

  Done operator()(PointBatch& batch, int threads) const {
    const std::vector<std::size_t> places = partitioner.partition(batch, threads).places;
    const PointBatch partitioned = load(marked);
    for (std::size_t i = 0; i < batch.points.size(); ++i)
      batch.points[i] = partitioned.points[places[i]];
    for (std::size_t i = 0; i < batch.noise.size(); ++i)
      batch.noise[i] = partitioned.noise[places[i]];
    return {};
  }
};

struct DropMarked {
  /// Returns the first, if there is one.
  std::vector<Point> operator()(PointBatch& batch, int /*threads*/) const {
    const auto first = std::ranges::find_if(batch.points, is_marked);
    if (first == batch.points.end()) return {};
    const Point found = *first;
    batch.drop(is_marked);
    return {found};
  }
};

std::size_t mark_stored(Cloud& cloud, Duplicates rule) {
  Workspace& workspace = *cloud.workspace();
  const Shuffled shuffled = shuffle(cloud, out_of_core::Bins(cloud.extent().box, 0));
  std::vector<Slice> marked;
  for (const Slice& slice : shuffled.partitioned) {
    File& file = marked.emplace_back(marked_twin(slice)).file;
    file = workspace.own(file.path());
  }
  const std::vector<std::size_t> counts =
      workspace.gather(shuffled.buckets.size(), [&](std::size_t i) {
        return MarkBucket{shuffled.buckets[i], rule};
      });
  const std::size_t repeats = std::reduce(counts.begin(), counts.end());
  if (repeats > 0 && rule != Duplicates::kMean) {
    cloud.change_each([&](std::size_t i) { return FetchMarks{shuffled.partitioner, marked[i]}; });
  }
  return repeats;
}

}  // namespace

std::size_t merge_repeats(Cloud& cloud, Duplicates rule) {
  const std::size_t repeats =
      cloud.workspace() ? mark_stored(cloud, rule) : cloud.change(MarkHeld{rule})[0];
  if (repeats == 0 || rule == Duplicates::kMean) return repeats;
  const Point first = joined(cloud.change(DropMarked{})).at(0);
  if (rule == Duplicates::kError) {
    throw std::runtime_error(
        "duplicates=error: points that repeat a position: " + std::to_string(repeats) +
        ", the first at x = " + to_text(first.x) + ", y = " + to_text(first.y) +
        "; remove them, or choose mean, median, min or max");
  }
  return repeats;
}

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#include "filter/repeats.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <bit>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <span>
#include <stdexcept>
#include <tuple>

#include "cloud/shuffle.hpp"
#include "support/text.hpp"
#include "support/threads.hpp"

namespace nlpum::plugin {
namespace {

constexpr std::size_t kBuckets = 256;  // Bucket 0 is for the points that are surely alone.

std::uint64_t hash_of(const Point& point) {
  const auto mix = [](std::uint64_t bits) {
    bits = (bits ^ (bits >> 32)) * 0x9E3779B97F4A7C15U;
    return bits ^ (bits >> 29);
  };
  // Adding 0 makes -0 and 0 one position.
  return mix(mix(mix(std::bit_cast<std::uint64_t>(point.x + 0.0)) +
                 std::bit_cast<std::uint64_t>(point.y + 0.0)));
}

/// A Bloom filter that keeps each hash in one word, so that of two threads that add the same hash,
/// one always finds it there.
class BloomFilter {
 public:
  explicit BloomFilter(std::size_t words) : words_(std::bit_ceil(words)) {}

  void prefetch(std::uint64_t hash) const { __builtin_prefetch(&words_[place(hash)], 1); }

  /// Returns whether the hash may have been there before.
  bool add(std::uint64_t hash) {
    const std::uint64_t mask = bits(hash);
    return (words_[place(hash)].fetch_or(mask, std::memory_order_relaxed) & mask) == mask;
  }

  [[nodiscard]] bool may_hold(std::uint64_t hash) const {
    return (words_[place(hash)].load(std::memory_order_relaxed) & bits(hash)) == bits(hash);
  }

 private:
  [[nodiscard]] std::size_t place(std::uint64_t hash) const {
    return (hash >> 24) & (words_.size() - 1);
  }

  static std::uint64_t bits(std::uint64_t hash) {
    const auto bit = [&](int shift) { return std::uint64_t{1} << ((hash >> shift) & 63); };
    return bit(0) | bit(6) | bit(12) | bit(18);
  }

  std::vector<std::atomic<std::uint64_t>> words_;
};

/// Each point's bucket. Sorting all points would cost as much as gridding them; this leaves well
/// under a hundredth of those that are alone to be sorted.
std::vector<std::uint8_t> find_suspects(const std::vector<Point>& points, int team) {
  constexpr std::size_t kAhead = 16;
  const std::size_t count = points.size();
  BloomFilter seen(count / 6 + 1);
  BloomFilter seen_again(count / 64 + 1);
  std::vector<std::uint8_t> buckets(count);
#pragma omp parallel num_threads(team)
  {
#pragma omp for
    for (std::size_t i = 0; i < count; ++i) {
      if (i + kAhead < count) seen.prefetch(hash_of(points[i + kAhead]));
      const std::uint64_t hash = hash_of(points[i]);
      if (seen.add(hash)) seen_again.add(hash);
    }
#pragma omp for
    for (std::size_t i = 0; i < count; ++i) {
      const std::uint64_t hash = hash_of(points[i]);
      if (seen_again.may_hold(hash)) buckets[i] = 1 + (hash >> 32) % (kBuckets - 1);
    }
  }
  return buckets;
}

/// `group` lists the points of one position by rising value. Those to be dropped get NaN.
void merge(std::span<const std::size_t> group, Duplicates rule, std::vector<Point>& points,
           std::vector<double>& noise) {
  const auto value = [&](std::size_t rank) { return points[group[rank]].z; };
  std::size_t low = (group.size() - 1) / 2;
  std::size_t high = group.size() / 2;
  if (rule == Duplicates::kMin) low = high = 0;
  if (rule == Duplicates::kMax) low = high = group.size() - 1;
  const double merged = std::midpoint(value(low), value(high));
  if (!noise.empty()) {
    noise[std::ranges::min(group)] =
        low == high ? noise[group[low]] : std::hypot(noise[group[low]], noise[group[high]]) / 2;
  }
  for (const std::size_t index : group) points[index].z = NAN;
  points[std::ranges::min(group)].z = merged;
}

std::size_t mark_bucket(std::span<std::size_t> bucket, Duplicates rule, std::vector<Point>& points,
                        std::vector<double>& noise) {
  std::ranges::sort(bucket, {}, [&](std::size_t i) {
    return std::tuple(points[i].x, points[i].y, points[i].z, noise.empty() ? 0 : noise[i]);
  });
  std::size_t repeats = 0;
  for (std::size_t first = 0, end = 0; first < bucket.size(); first = end) {
    const Point& point = points[bucket[first]];
    while (end < bucket.size() && points[bucket[end]].x == point.x &&
           points[bucket[end]].y == point.y) {
      ++end;
    }
    repeats += end - first - 1;
    if (end - first > 1 && rule != Duplicates::kMean) {
      merge(bucket.subspan(first, end - first), rule, points, noise);
    }
  }
  return repeats;
}

/// Returns how many points stand exactly where an earlier one does. Unless the rule is the mean,
/// the first at each position takes the rule's value, and the others get NaN.
std::size_t mark_repeats(PointBatch& batch, Duplicates rule, int threads) {
  std::vector<Point>& points = batch.points;
  const int team = team_size(threads);
  const std::vector<std::uint8_t> buckets = find_suspects(points, team);
  std::array<std::size_t, kBuckets> ends{};
  for (const std::uint8_t bucket : buckets) {
    if (bucket != 0) ++ends[bucket];
  }
  std::vector<std::size_t> suspects(std::reduce(ends.begin(), ends.end()));
  std::exclusive_scan(ends.begin(), ends.end(), ends.begin(), std::size_t{0});
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (buckets[i] != 0) suspects[ends[buckets[i]]++] = i;
  }

  std::size_t repeats = 0;
#pragma omp parallel for num_threads(team) schedule(dynamic) reduction(+ : repeats)
  for (std::size_t i = 1; i < kBuckets; ++i) {
    repeats += mark_bucket(std::span(suspects).subspan(ends[i - 1], ends[i] - ends[i - 1]), rule,
                           points, batch.noise);
  }
  return repeats;
}

bool is_marked(const Point& point) { return std::isnan(point.z); }

/// The slice of a second file, which receives the same points after they are marked.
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

/// Partitioning a part again tells where each of its points went.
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

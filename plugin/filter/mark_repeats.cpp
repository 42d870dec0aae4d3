// SPDX-License-Identifier: MIT
#include "filter/mark_repeats.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <bit>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <span>
#include <tuple>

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
class Filter {
 public:
  explicit Filter(std::size_t words) : words_(std::bit_ceil(words)) {}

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
  Filter seen(count / 6 + 1);
  Filter seen_again(count / 64 + 1);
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

std::size_t settle_bucket(std::span<std::size_t> bucket, Duplicates rule,
                          std::vector<Point>& points, std::vector<double>& noise) {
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

}  // namespace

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
    repeats += settle_bucket(std::span(suspects).subspan(ends[i - 1], ends[i] - ends[i - 1]), rule,
                             points, batch.noise);
  }
  return repeats;
}

}  // namespace nlpum::plugin

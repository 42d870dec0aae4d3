// SPDX-License-Identifier: MIT
#include "index/merge.hpp"

#include <algorithm>
#include <atomic>
#include <numeric>
#include <utility>

#include "base/parallel.hpp"
#include "index/bins.hpp"
#include "index/constants.hpp"

namespace nlpum::adaptive {
namespace {

constexpr std::size_t kChunk = 1 << 15;

template <class Item>
std::span<Item> average_repeats(std::span<Item> points) {
  std::size_t kept = 0;
  for (std::size_t next = 0; next < points.size();) {
    Repeats<Item> repeats(points[next]);
    while (++next < points.size() && repeats.add(points[next])) {
    }
    points[kept++] = repeats.mean();
  }
  return points.first(kept);
}

Point centroid_of(std::span<const Point> distinct, std::vector<double>& values) {
  values.resize(distinct.size());
  return robust_centroid(
      distinct[0], [&](const auto& use) { std::ranges::for_each(distinct, use); },
      [&](const auto& value) {
        std::ranges::transform(distinct, values.begin(), value);
        return upper_median(values);
      });
}

using Ballot = std::pair<double, std::uint64_t>;  // A value and its votes.

NoisyPoint centroid_of(std::span<const NoisyPoint> distinct, std::vector<Ballot>& ballots) {
  ballots.resize(distinct.size());
  return weighted_centroid([&](const auto& use) { std::ranges::for_each(distinct, use); },
                           [&](std::uint64_t rank, const auto& value, const auto& votes) {
                             std::ranges::transform(distinct, ballots.begin(),
                                                    [&](const NoisyPoint& point) {
                                                      return Ballot{value(point), votes(point)};
                                                    });
                             std::ranges::sort(ballots);
                             auto ballot = ballots.begin();
                             for (; rank >= ballot->second; ++ballot) {
                               rank -= ballot->second;
                             }
                             return ballot->first;
                           });
}

template <class Item>
std::size_t merge_in_place(std::span<Item> points, const Bins& bins,
                           std::atomic<std::size_t>& repeats) {
  std::vector<std::conditional_t<std::is_same_v<Item, Point>, double, Ballot>> values;
  std::size_t kept = 0;
  std::size_t positions = 0;
  for (std::size_t first = 0, last = 0; first < points.size(); first = last) {
    const Bin bin = bins.of(points[first]);
    while (++last < points.size() && bins.of(points[last]) == bin) {
    }
    const std::span<Item> distinct = average_repeats(points.subspan(first, last - first));
    positions += distinct.size();
    if (distinct.size() >= kFewestToMerge ||
        (distinct.size() == 2 && bins.all_but_coincide(distinct[0], distinct[1]))) {
      points[kept++] = centroid_of(distinct, values);
    } else {
      for (const Item& point : distinct) {
        points[kept++] = point;
      }
    }
  }
  repeats += points.size() - positions;
  return kept;
}

/// Returns the merged points, and the number of repeats.
template <class Item>
std::pair<Buffer<Item>, std::size_t> merge_all_bins(std::vector<Item> points, const Bins& bins,
                                                    int threads) {
  const Buffer<Item> merged(points.size());
  sort_in_morton_order(points, merged.data(), bins, threads);
  std::vector<std::span<Item>> chunks;
  for (auto first = points.begin(); first != points.end();) {
    const auto least = first + std::min<std::ptrdiff_t>(kChunk, points.end() - first);
    const Bin bin = bins.of(least[-1]);
    const auto last = std::partition_point(
        least, points.end(), [&](const Point& point) { return bins.of(point) == bin; });
    chunks.emplace_back(first, last);
    first = last;
  }
  std::vector<std::size_t> places(chunks.size() + 1);
  std::atomic<std::size_t> repeats = 0;
  parallel_for(chunks.size(), threads,
               [&](std::size_t i) { places[i + 1] = merge_in_place(chunks[i], bins, repeats); });
  std::partial_sum(places.begin(), places.end(), places.begin());
  parallel_for(chunks.size(), threads, [&](std::size_t i) {
    std::copy_n(chunks[i].data(), places[i + 1] - places[i], merged.data() + places[i]);
  });
  return {merged.first(places.back()), repeats.load()};
}

}  // namespace

Merged sort_and_merge(std::vector<Point> points, const Bins& bins, int threads) {
  const auto [merged, repeats] = merge_all_bins(std::move(points), bins, threads);
  return {merged, {}, repeats};
}

Merged sort_and_merge(std::vector<NoisyPoint> points, const Bins& bins, int threads) {
  const auto [merged, repeats] = merge_all_bins(std::move(points), bins, threads);
  Merged apart{Buffer<Point>(merged.size()), Buffer<double>(merged.size()), repeats};
  std::ranges::copy(merged.items(), apart.points.data());
  std::ranges::transform(merged.items(), apart.noise.data(), &NoisyPoint::noise);
  return apart;
}

Merged sort_and_merge(std::vector<Point> points, std::vector<double> noise, const Bins& bins,
                      int threads) {
  return noise.empty()
             ? sort_and_merge(std::move(points), bins, threads)
             : sort_and_merge(join_noise(std::move(points), std::move(noise)), bins, threads);
}

}  // namespace nlpum::adaptive

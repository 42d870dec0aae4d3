// SPDX-License-Identifier: MIT
#include "index/merge.hpp"

#include <algorithm>
#include <atomic>
#include <numeric>

#include "base/parallel.hpp"
#include "index/bins.hpp"
#include "index/constants.hpp"

namespace nlpum::adaptive {
namespace {

constexpr std::size_t kChunk = 1 << 15;

std::span<Point> average_repeats(std::span<Point> points) {
  std::size_t kept = 0;
  for (std::size_t next = 0; next < points.size();) {
    Repeats repeats(points[next]);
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

std::size_t merge_in_place(std::span<Point> points, const Bins& bins,
                           std::atomic<std::size_t>& repeats) {
  std::vector<double> values;
  std::size_t kept = 0;
  std::size_t positions = 0;
  for (std::size_t first = 0, last = 0; first < points.size(); first = last) {
    const Bin bin = bins.of(points[first]);
    while (++last < points.size() && bins.of(points[last]) == bin) {
    }
    const std::span<Point> distinct = average_repeats(points.subspan(first, last - first));
    positions += distinct.size();
    if (distinct.size() >= kFewestToMerge ||
        (distinct.size() == 2 && bins.all_but_coincide(distinct[0], distinct[1]))) {
      points[kept++] = centroid_of(distinct, values);
    } else {
      for (const Point& point : distinct) {
        points[kept++] = point;
      }
    }
  }
  repeats += points.size() - positions;
  return kept;
}

}  // namespace

Merged sort_and_merge(std::vector<Point> points, const Bins& bins, int threads) {
  const Buffer<Point> merged(points.size());
  sort_in_morton_order(points, merged.data(), bins, threads);
  std::vector<std::span<Point>> chunks;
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
  return {merged.first(places.back()), repeats};
}

}  // namespace nlpum::adaptive

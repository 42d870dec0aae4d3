// SPDX-License-Identifier: MIT
#include "adaptive/index/merge.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "adaptive/index/box.hpp"
#include "adaptive/index/median.hpp"
#include "surface/parallel.hpp"

namespace nlpum::adaptive {
namespace {

/// A pair in one bin happens by chance in sparse data, and may straddle a cliff: it stays a pair.
constexpr std::size_t kCrowd = 3;
/// Points farther from the median than this many median deviations are blunders, or lie beyond a
/// cliff. Not a round number, so that rounded heights never tie with it.
constexpr double kOutlierDeviations = 5.0371;
constexpr std::size_t kChunk = 1 << 15;

std::span<Point> average_repeats(std::span<Point> points) {
  std::size_t kept = 0;
  for (std::size_t first = 0, last = 0; first < points.size(); first = last) {
    Point mean = points[first];
    double offset = 0;
    for (; last < points.size() && points[last].x == mean.x && points[last].y == mean.y; ++last) {
      offset += points[last].z - mean.z;
    }
    mean.z += offset / static_cast<double>(last - first);
    points[kept++] = mean;
  }
  return points.first(kept);
}

/// The centroid, in x, y and z, of the points near the median height. A centroid keeps planes.
Point robust_centroid(std::span<const Point> crowd, std::vector<double>& values) {
  values.resize(crowd.size());
  std::ranges::transform(crowd, values.begin(), &Point::z);
  const double median = upper_median(values);
  for (double& value : values) {
    value = std::abs(value - median);
  }
  const double limit = kOutlierDeviations * upper_median(values);
  Point sum;
  Box box;
  double count = 0;
  for (const Point& point : crowd) {
    const double kept = std::abs(point.z - median) <= limit ? 1 : 0;
    sum.x += kept * (point.x - crowd[0].x);
    sum.y += kept * (point.y - crowd[0].y);
    sum.z += kept * (point.z - median);
    count += kept;
    box.x.add(point.x);
    box.y.add(point.y);
  }
  // Rounding must not carry the centroid out of its bin.
  return {std::clamp(crowd[0].x + sum.x / count, box.x.low, box.x.high),
          std::clamp(crowd[0].y + sum.y / count, box.y.low, box.y.high), median + sum.z / count};
}

std::size_t merge_in_place(std::span<Point> points, const Bins& bins) {
  std::vector<double> values;
  std::size_t kept = 0;
  for (std::size_t first = 0, last = 0; first < points.size(); first = last) {
    const Bin bin = bins.of(points[first]);
    while (++last < points.size() && bins.of(points[last]) == bin) {
    }
    const std::span<Point> crowd = average_repeats(points.subspan(first, last - first));
    if (crowd.size() >= kCrowd ||
        (crowd.size() == 2 && bins.all_but_coincide(crowd[0], crowd[1]))) {
      points[kept++] = robust_centroid(crowd, values);
    } else {
      for (const Point& point : crowd) {
        points[kept++] = point;
      }
    }
  }
  return kept;
}

}  // namespace

std::size_t merge_crowds(std::span<Point> sorted, Point* merged, const Bins& bins, int threads) {
  std::vector<std::span<Point>> chunks;
  for (auto first = sorted.begin(); first != sorted.end();) {
    const auto least = first + std::min<std::ptrdiff_t>(kChunk, sorted.end() - first);
    const Bin bin = bins.of(least[-1]);
    const auto last = std::partition_point(
        least, sorted.end(), [&](const Point& point) { return bins.of(point) == bin; });
    chunks.emplace_back(first, last);
    first = last;
  }
  std::vector<std::size_t> places(chunks.size() + 1);
  parallel_for(chunks.size(), threads,
               [&](std::size_t i) { places[i + 1] = merge_in_place(chunks[i], bins); });
  std::partial_sum(places.begin(), places.end(), places.begin());
  parallel_for(chunks.size(), threads, [&](std::size_t i) {
    std::copy_n(chunks[i].data(), places[i + 1] - places[i], merged + places[i]);
  });
  return places.back();
}

}  // namespace nlpum::adaptive

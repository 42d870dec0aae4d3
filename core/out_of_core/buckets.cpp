// SPDX-License-Identifier: MIT
#include "out_of_core/buckets.hpp"

#include <algorithm>

#include "base/parallel.hpp"

namespace nlpum::out_of_core {

using adaptive::Bin;

std::vector<BinRange> choose_buckets(std::span<const Point> sample, const adaptive::Bins& bins,
                                     std::size_t per_bucket) {
  std::vector<Bin> sorted(sample.size());
  std::ranges::transform(sample, sorted.begin(), [&](const Point& at) { return bins.of(at); });
  std::ranges::sort(sorted, &Bin::precedes_in_z_order);
  std::vector<BinRange> buckets;
  Bin from;
  std::size_t held = 0;
  const auto cut_at = [&](const Bin& to) {
    if (to != from) {
      buckets.push_back({from, to});
    }
    from = to;
    held = 0;
  };
  for (auto first = sorted.begin(); first != sorted.end();) {
    const auto last = std::find_if(first, sorted.end(), [&](Bin bin) { return bin != *first; });
    const auto count = static_cast<std::size_t>(last - first);
    const bool is_crowded = 3 * count > per_bucket;
    if (is_crowded || held >= per_bucket) {
      cut_at(*first);
    }
    held += count;
    if (is_crowded) {
      cut_at(first->next());
    }
    first = last;
  }
  cut_at({std::uint64_t{1} << bins.levels(), 0});
  return buckets;
}

std::vector<std::uint32_t> find_buckets(std::span<const Point> points, const adaptive::Bins& bins,
                                        std::span<const BinRange> buckets, int threads) {
  std::vector<std::uint32_t> found(points.size());
  parallel_chunks(points.size(), 1 << 14, threads, [&](std::size_t first, std::size_t count) {
    auto bucket = buckets.begin();
    for (std::size_t i = first; i < first + count; ++i) {
      const Bin bin = bins.of(points[i]);
      // A scanner's next point mostly lies beside its last.
      if (bin.precedes_in_z_order(bucket->from) || !bin.precedes_in_z_order(bucket->to)) {
        bucket = std::ranges::upper_bound(buckets, bin, &Bin::precedes_in_z_order, &BinRange::to);
      }
      found[i] = static_cast<std::uint32_t>(bucket - buckets.begin());
    }
  });
  return found;
}

}  // namespace nlpum::out_of_core

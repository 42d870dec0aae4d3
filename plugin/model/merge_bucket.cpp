// SPDX-License-Identifier: MIT
#include "model/merge_bucket.hpp"

#include <unistd.h>

#include <algorithm>
#include <random>

#include "index/spatial_sort.hpp"
#include "model/stored_array.hpp"
#include "out_of_core/huge_crowd.hpp"
#include "platform/pages.hpp"

namespace nlpum::plugin {
namespace {

/// A file that only this run of the task uses, and that goes when it ends.
File private_file(const PartLocation& location) {
  const std::string path = location.prefix + std::to_string(std::random_device()());
  return File(path, {nullptr, [path](const void* /*none*/) { unlink(path.c_str()); }});
}

std::vector<Point> points_of(std::vector<Slice> slices) {
  for (Slice& slice : slices) slice.has_noise = false;
  return load(slices).points;
}

adaptive::Merged merge_huge_crowd(const Bucket& bucket, const adaptive::Bins& bins,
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
    std::ranges::sort(run, [](const Point& a, const Point& b) { return adaptive::by_value(a, b); });
    sorted.write(sorted.count, run);
    ends.push_back(sorted.count += run.size());
  }

  const adaptive::Buffer<Point> mapped = sorted.map();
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

}  // namespace

adaptive::Merged merge_bucket(const Bucket& bucket, const adaptive::Bins& bins,
                              const PartLocation& location, int threads) {
  std::size_t count = 0;
  for (const Slice& slice : bucket.slices) count += slice.count;
  return bucket.range.is_one_bin() && count > location.batch_points
             ? merge_huge_crowd(bucket, bins, location)
             : adaptive::sort_and_merge(points_of(bucket.slices), bins, threads);
}

}  // namespace nlpum::plugin

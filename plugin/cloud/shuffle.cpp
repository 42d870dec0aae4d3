// SPDX-License-Identifier: MIT
#include "cloud/shuffle.hpp"

#include <algorithm>

namespace nlpum::plugin {
namespace {

struct PartitionPart {
  Slice from;
  Slice to;
  Partitioner partitioner;

  std::vector<Partitioner::Run> operator()(int threads) const {
    const PointBatch batch = load(from);
    auto [places, runs] = partitioner.partition(batch, threads);
    PointBatch partitioned{std::vector<Point>(batch.points.size()),
                           std::vector<double>(batch.noise.size())};
    for (std::size_t i = 0; i < batch.points.size(); ++i)
      partitioned.points[places[i]] = batch.points[i];
    for (std::size_t i = 0; i < batch.noise.size(); ++i)
      partitioned.noise[places[i]] = batch.noise[i];
    to.save(partitioned);
    return std::move(runs);
  }
};

}  // namespace

Partitioner::Partition Partitioner::partition(const PointBatch& batch, int threads) const {
  const std::vector<out_of_core::BinRange> all = ranges.load();
  const std::vector<std::uint32_t> buckets =
      out_of_core::find_buckets(batch.points, bins, all, threads);
  std::vector<std::size_t> next(all.size());
  for (const std::uint32_t bucket : buckets) ++next[bucket];
  Partition partition{std::vector<std::size_t>(buckets.size()), {}};
  for (std::size_t bucket = 0, total = 0; bucket < next.size(); ++bucket) {
    if (next[bucket] > 0) partition.runs.push_back({bucket, next[bucket]});
    total += std::exchange(next[bucket], total);
  }
  for (std::size_t i = 0; i < buckets.size(); ++i) partition.places[i] = next[buckets[i]]++;
  return partition;
}

Shuffled shuffle(Cloud cloud, const out_of_core::Bins& bins) {
  const std::shared_ptr<Workspace> workspace = cloud.workspace();
  std::vector<Point> sample;
  std::vector<Slice> sources;
  for (const Part& part : cloud.parts()) {
    sample.insert(sample.end(), part.sample.begin(), part.sample.end());
    sources.push_back(part.slice);
    sources.back().has_groups = false;
  }
  cloud = {};
  const std::vector<out_of_core::BinRange> ranges =
      out_of_core::choose_buckets(sample, bins, kSamplesPerBatch);

  Shuffled shuffled{{bins, workspace->broadcast(ranges)}, {}, sources};
  for (const out_of_core::BinRange& range : ranges) shuffled.buckets.push_back({range, {}});
  for (Slice& slice : shuffled.partitioned) slice.file = workspace->new_file();
  workspace->run(
      sources.size(),
      [&](std::size_t i) {
        return PartitionPart{sources[i], shuffled.partitioned[i], shuffled.partitioner};
      },
      [&](std::size_t i, const std::vector<Partitioner::Run>& runs) {
        sources[i] = {};
        Slice slice = shuffled.partitioned[i];
        for (const auto& [bucket, count] : runs) {
          slice.count = count;
          shuffled.buckets[bucket].slices.push_back(slice);
          slice.first += count;
        }
      });
  std::erase_if(shuffled.buckets, [](const Bucket& bucket) { return bucket.slices.empty(); });
  return shuffled;
}

}  // namespace nlpum::plugin

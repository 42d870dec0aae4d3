// SPDX-License-Identifier: MIT
#include "cloud/shuffle.hpp"

#include <algorithm>

namespace nlpum::plugin {
namespace {

struct DealPart {
  Slice from;
  Slice to;
  Dealer dealer;

  std::vector<Dealer::Run> operator()(int threads) const {
    const Batch batch = load(from);
    auto [places, runs] = dealer.deal(batch, threads);
    Batch dealt{std::vector<Point>(batch.points.size()), std::vector<double>(batch.noise.size())};
    for (std::size_t i = 0; i < batch.points.size(); ++i) dealt.points[places[i]] = batch.points[i];
    for (std::size_t i = 0; i < batch.noise.size(); ++i) dealt.noise[places[i]] = batch.noise[i];
    to.save(dealt);
    return std::move(runs);
  }
};

}  // namespace

Dealer::Deal Dealer::deal(const Batch& batch, int threads) const {
  const std::vector<out_of_core::BinRange> all = ranges.load();
  const std::vector<std::uint32_t> buckets =
      out_of_core::find_buckets(batch.points, bins, all, threads);
  std::vector<std::size_t> next(all.size());
  for (const std::uint32_t bucket : buckets) ++next[bucket];
  Deal deal{std::vector<std::size_t>(buckets.size()), {}};
  for (std::size_t bucket = 0, total = 0; bucket < next.size(); ++bucket) {
    if (next[bucket] > 0) deal.runs.push_back({bucket, next[bucket]});
    total += std::exchange(next[bucket], total);
  }
  for (std::size_t i = 0; i < buckets.size(); ++i) deal.places[i] = next[buckets[i]]++;
  return deal;
}

Shuffled shuffle(Cloud cloud, const adaptive::Bins& bins) {
  const std::shared_ptr<Store> store = cloud.store();
  std::vector<Point> sample;
  std::vector<Slice> sources;
  for (const Part& part : cloud.parts()) {
    sample.insert(sample.end(), part.sample.begin(), part.sample.end());
    sources.push_back(part.slice);
  }
  cloud = {};
  const std::vector<out_of_core::BinRange> ranges =
      out_of_core::choose_buckets(sample, bins, kSamplesPerBatch);

  Shuffled shuffled{{bins, store->post(ranges)}, {}, sources};
  for (const out_of_core::BinRange& range : ranges) shuffled.buckets.push_back({range, {}});
  for (Slice& slice : shuffled.dealt) slice.file = store->new_file();
  store->run(
      sources.size(),
      [&](std::size_t i) {
        return DealPart{sources[i], shuffled.dealt[i], shuffled.dealer};
      },
      [&](std::size_t i, const std::vector<Dealer::Run>& runs) {
        sources[i] = {};
        Slice slice = shuffled.dealt[i];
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

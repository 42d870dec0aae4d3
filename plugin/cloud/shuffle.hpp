// SPDX-License-Identifier: MIT
#pragma once

#include <vector>

#include "cloud/cloud.hpp"
#include "out_of_core/out_of_core.hpp"

namespace nlpum::plugin {

/// The points in one range of bins, in the cloud's order. There is at least one.
struct Bucket {
  out_of_core::BinRange range;
  std::vector<Slice> slices;
};

/// Assigns each point of a part to its bucket.
struct Partitioner {
  out_of_core::Bins bins;
  Broadcast<std::vector<out_of_core::BinRange>> ranges;

  struct Run {
    std::size_t bucket = 0;
    std::size_t count = 0;
  };
  struct Partition {
    std::vector<std::size_t> places;  ///< Of each point, when they are ordered by bucket.
    std::vector<Run> runs;
  };
  [[nodiscard]] Partition partition(const PointBatch& batch, int threads) const;
};

struct Shuffled {
  Partitioner partitioner;
  std::vector<Bucket> buckets;  ///< In Morton order. Each holds about a batch, or else is one bin.
  std::vector<Slice> partitioned;  ///< Each part's points, ordered by bucket.
};

/// Sorts a stored cloud into spatial buckets. Parts that no copy of it shares are freed on the way.
Shuffled shuffle(Cloud cloud, const out_of_core::Bins& bins);

}  // namespace nlpum::plugin

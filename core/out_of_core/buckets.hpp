// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "index/bins.hpp"

namespace nlpum::out_of_core {

/// The bins from `from` up to, but not with, `to`, in Z order.
struct BinRange {
  adaptive::Bin from;
  adaptive::Bin to;

  [[nodiscard]] bool is_one_bin() const { return from.next() == to; }
};

/// Divides all bins into ranges that each hold about `per_bucket` of the sampled points. A bin is
/// never divided, so one that holds a good part of that many is a range by itself.
std::vector<BinRange> choose_buckets(std::span<const Point> sample, const adaptive::Bins& bins,
                                     std::size_t per_bucket);

/// For each point, which of the buckets it lies in.
std::vector<std::uint32_t> find_buckets(std::span<const Point> points, const adaptive::Bins& bins,
                                        std::span<const BinRange> buckets, int threads);

}  // namespace nlpum::out_of_core

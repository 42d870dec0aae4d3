// SPDX-License-Identifier: MIT
#pragma once

#include <span>
#include <string>

#include "base/extent.hpp"
#include "cloud/point_batch.hpp"

namespace nlpum::plugin {

/// Drops the points whose value is `nodata`, and returns how many.
std::size_t drop_sentinels(double nodata, PointBatch& batch);

/// Looks out for a value such as -9999 that lies far from all the others.
class SentinelWatch {
 public:
  void look_at(std::span<const Point> points);
  void add(const SentinelWatch& other);
  void warn_if_seen(const std::string& name) const;

 private:
  adaptive::Range all_;
  adaptive::Range plain_;  ///< Of the values that are no common mark.
  std::size_t at_least_ = 0;
  std::size_t at_most_ = 0;
};

}  // namespace nlpum::plugin

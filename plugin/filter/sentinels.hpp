// SPDX-License-Identifier: MIT
#pragma once

#include <span>
#include <string>

#include "cloud/point_batch.hpp"
#include "filter/extremes.hpp"

namespace nlpum::plugin {

/// Drops the points whose value is `nodata`, and returns how many.
std::size_t drop_sentinels(double nodata, PointBatch& batch);

/// Looks out for a value far from all the others that is a usual nodata value, or is repeated.
class SentinelWatch {
 public:
  void look_at(std::span<const Point> points);
  void add(const SentinelWatch& other);
  void warn_if_seen(const std::string& name) const;

 private:
  Extremes values_;
  std::size_t count_ = 0;
};

}  // namespace nlpum::plugin

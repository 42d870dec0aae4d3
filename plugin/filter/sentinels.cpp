// SPDX-License-Identifier: MIT
#include "filter/sentinels.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "read/common/nodata_value.hpp"
#include "support/gdal.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

bool is_common_nodata(double z) {
  constexpr std::array kMarks{999.0,   999.25,   999.9,        999.99,      9999.0,
                              9999.9,  9999.99,  32767.0,      32768.0,     65535.0,
                              99999.0, 999999.0, 2147483647.0, 2147483648.0};
  return std::abs(z) >= 1e20 || std::ranges::any_of(kMarks, [&](double mark) {
           return NodataValue(mark).matches(std::abs(z));
         });
}

}  // namespace

std::size_t drop_sentinels(double nodata, PointBatch& batch) {
  const NodataValue mark(nodata);
  return batch.drop([&](const Point& point) { return mark.matches(point.z); });
}

void SentinelWatch::look_at(std::span<const Point> points) {
  if (points.empty()) return;
  SentinelWatch seen;
  for (const Point& point : points) seen.all_.add(point.z);
  if (!is_common_nodata(seen.all_.low) && !is_common_nodata(seen.all_.high)) {
    seen.plain_ = seen.all_;
    return add(seen);
  }
  for (const Point& point : points) {
    seen.at_least_ += point.z == seen.all_.low ? 1 : 0;
    seen.at_most_ += point.z == seen.all_.high ? 1 : 0;
    if (!is_common_nodata(point.z)) seen.plain_.add(point.z);
  }
  add(seen);
}

void SentinelWatch::add(const SentinelWatch& other) {
  at_least_ = (all_.low <= other.all_.low ? at_least_ : 0) +
              (other.all_.low <= all_.low ? other.at_least_ : 0);
  at_most_ = (all_.high >= other.all_.high ? at_most_ : 0) +
             (other.all_.high >= all_.high ? other.at_most_ : 0);
  all_.add(other.all_);
  plain_.add(other.plain_);
}

void SentinelWatch::warn_if_seen(const std::string& name) const {
  // A true depth of -999 has neighbours near it, measured against the range of the other values.
  constexpr double kLeastGap = 0.25;
  const auto warn_if_apart = [&](double suspect, std::size_t count) {
    if (count == 0 || !is_common_nodata(suspect) ||
        plain_.nearest(suspect) < kLeastGap * plain_.length()) {
      return;
    }
    warn(name + ": the value " + to_text(suspect) + ", at " + std::to_string(count) +
         " of the points, looks like a mark for no data; if it is, give -srcnodata " +
         to_text(suspect));
  };
  warn_if_apart(all_.low, at_least_);
  if (all_.high != all_.low) warn_if_apart(all_.high, at_most_);
}

}  // namespace nlpum::plugin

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
  constexpr std::array kOthers{999.25, 32767.0, 32768.0, 65535.0, 2147483647.0, 2147483648.0};
  const auto is_near = [&](double value) { return NodataValue(value).matches(std::abs(z)); };
  if (std::abs(z) >= 1e20 || std::ranges::any_of(kOthers, is_near)) return true;
  // Single precision rounds 999.99999 to 1000, but that is far more likely a height.
  if (std::abs(z) <= 1e7 && std::fmod(z, 1000) == 0) return false;
  // Nothing but nines, at least three of them before the point: 999, 9999.99 and so on.
  for (int whole = 3; whole <= 12; ++whole) {
    for (int decimals = 0; whole + decimals <= 12; ++decimals) {
      if (is_near(std::pow(10.0, whole) - std::pow(10.0, -decimals))) return true;
    }
  }
  return false;
}

/// The first of the values that is no usual nodata value, or infinity.
double first_plain(const Lowest& values) {
  for (const Lowest::Entry& entry : values.entries()) {
    if (!is_common_nodata(entry.value)) return entry.value;
  }
  return HUGE_VAL;
}

/// Whether the first of `near` stands apart. `far` holds the other end of the values, negated.
bool stands_apart(const Lowest& near, const Lowest& far, std::size_t total) {
  // The gaps that make a value suspect, in ranges of the other values. A true depth of -999 has
  // neighbours near it.
  constexpr double kGapIfUsual = 0.25;
  constexpr double kGapIfRepeated = 3;
  constexpr std::size_t kLeastOtherValues = 8;
  const auto [value, count] = near.entries()[0];
  const double other_end = -first_plain(far);
  if (is_common_nodata(value)) {
    const double next = first_plain(near);
    return next - value >= kGapIfUsual * (other_end - next);
  }
  if (count < 2 || 2 * count > total || near.entries().size() <= kLeastOtherValues) return false;
  const double next = near.entries()[1].value;
  return next - value > kGapIfRepeated * (other_end - next);
}

}  // namespace

std::size_t drop_sentinels(double nodata, PointBatch& batch) {
  const NodataValue mark(nodata);
  return batch.drop([&](const Point& point) { return mark.matches(point.z); });
}

void SentinelWatch::look_at(std::span<const Point> points) {
  for (const Point& point : points) values_.add(point.z);
  count_ += points.size();
}

void SentinelWatch::add(const SentinelWatch& other) {
  values_.add(other.values_);
  count_ += other.count_;
}

void SentinelWatch::warn_if_seen(const std::string& name) const {
  const auto warn_if_apart = [&](const Lowest& near, const Lowest& far, double sign) {
    if (!stands_apart(near, far, count_)) return;
    const std::string value = to_text(sign * near.entries()[0].value + 0.0);
    warn(name + ": the value " + value + ", at " + std::to_string(near.entries()[0].count) +
         " of the points, looks like a mark for no data; if it is, give -srcnodata " + value);
  };
  const std::size_t distinct = values_.low.entries().size();
  if (distinct > 0) warn_if_apart(values_.low, values_.negated_high, 1);
  if (distinct > 1) warn_if_apart(values_.negated_high, values_.low, -1);
}

}  // namespace nlpum::plugin

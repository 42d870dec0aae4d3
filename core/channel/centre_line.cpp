// SPDX-License-Identifier: MIT
#include "channel/centre_line.hpp"

#include <cmath>
#include <utility>

#include "adaptive/common/numerics.hpp"

namespace nlpum::channel {
namespace {

/// Stations are trusted if they would still hold at a place farther out by this part.
constexpr double kMargin = 0.25;

Point unit(const Point& way) {
  const double length = std::hypot(way.x, way.y);
  return length > 0 ? Point{way.x / length, way.y / length} : Point{1, 0};
}

double ahead(const Point& place, const Point& from, const Point& way) {
  return (place.x - from.x) * way.x + (place.y - from.y) * way.y;
}

}  // namespace

CentreLine::CentreLine(Line line)
    : line_(std::move(line)), segments_({&line_, 1}), along_{0}, tangents_(line_.size()) {
  for (std::size_t i = 1; i < line_.size(); ++i) {
    const Point way = moved(line_[i], line_[i - 1], -1);
    along_.push_back(along_.back() + std::hypot(way.x, way.y));
    tangents_[i] = unit(way);
    tangents_[i - 1] = unit(moved(tangents_[i - 1], tangents_[i], 1));
  }
}

Point CentreLine::at(double along) const {
  const auto i = std::upper_bound(along_.begin() + 1, along_.end() - 1, along) - along_.begin();
  return moved(line_[i - 1], unit(moved(line_[i], line_[i - 1], -1)), along - along_[i - 1]);
}

Point CentreLine::heading(double along, double span) const {
  return unit(moved(at(along + span), at(along - span), -1));
}

std::optional<Station> CentreLine::locate(const Point& place, double limit) const {
  const auto [distance, segment] = segments_.nearest(place, limit);
  if (distance >= limit) return {};
  // The nearest place on the line jumps inside a corner. The way between two bisectors does not.
  const auto past = [&](std::size_t i) { return ahead(place, line_[i], tangents_[i]); };
  const auto aside = [&](std::size_t i) { return ahead(place, line_[i], left_of(tangents_[i])); };
  std::size_t i = segment;
  while (i > 0 && past(i) < 0) --i;
  while (i + 2 < line_.size() && past(i + 1) > 0) ++i;
  if (past(i) <= 0) return Station{along_[i] + past(i), aside(i)};
  if (past(i + 1) > 0) return Station{length() + past(i + 1), aside(i + 1)};
  const double way = past(i) / (past(i) - past(i + 1));
  return Station{std::lerp(along_[i], along_[i + 1], way),
                 std::copysign(distance, std::lerp(aside(i), aside(i + 1), way))};
}

double CentreLine::trust(const Point& place, const Station& station) const {
  const Point outward = moved(place, at(station.along), -1);
  const double gain =
      distance(moved(place, outward, kMargin), HUGE_VAL) - distance(place, HUGE_VAL);
  const double expected = kMargin * std::abs(station.across);
  // Half is enough, since a line with corners gains less. One with no bend near cannot lose.
  const bool is_beside = station.along > 0 && station.along < length() && expected > 0;
  return is_beside ? adaptive::smooth_step(gain / expected, -0.5, 0.5) : 1;
}

}  // namespace nlpum::channel

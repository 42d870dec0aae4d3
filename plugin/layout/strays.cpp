// SPDX-License-Identifier: MIT
#include "layout/strays.hpp"

#include <cpl_string.h>

#include <algorithm>
#include <iterator>

#include "filter/extremes.hpp"
#include "support/gdal.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

constexpr std::size_t kLeastPoints = 8;
constexpr std::size_t kPointsPerStray = 10;  // At most one point in so many counts as a stray.
constexpr double kLeastGrowth = 5;           // Of the extent's longer side.

struct Margins {
  Extremes x;
  Extremes y;
};

struct FindMargins {
  Margins operator()(const PointBatch& batch, int /*threads*/) const {
    Margins margins;
    for (const Point& point : batch.points) {
      margins.x.add(point.x);
      margins.y.add(point.y);
    }
    return margins;
  }
};

struct FindOutside {
  adaptive::Box box;

  std::vector<Point> operator()(const PointBatch& batch, int /*threads*/) const {
    std::vector<Point> outside;
    std::ranges::copy_if(batch.points, std::back_inserter(outside), [&](const Point& point) {
      return box.nearest_squared(point.x, point.y) > adaptive::square(box.side());
    });
    return outside;
  }
};

/// The lowest value that remains when up to `most` points are left out.
double trimmed_end(const Lowest& values, std::size_t most) {
  for (const Lowest::Entry& entry : values.entries()) {
    if (entry.count > most) return entry.value;
    most -= entry.count;
  }
  return values.entries().back().value;
}

adaptive::Box trimmed_box(const Margins& margins, std::size_t most) {
  const auto range = [&](const Extremes& axis) {
    return adaptive::Range{trimmed_end(axis.low, most), -trimmed_end(axis.negated_high, most)};
  };
  return {range(margins.x), range(margins.y)};
}

}  // namespace

void warn_of_strays(const Cloud& cloud) {
  if (cloud.size() < kLeastPoints) return;
  Margins margins;
  for (const Margins& batch : cloud.ask(FindMargins{})) {
    margins.x.add(batch.x);
    margins.y.add(batch.y);
  }
  const adaptive::Box rest =
      trimmed_box(margins, std::max<std::size_t>(cloud.size() / kPointsPerStray, 1));
  const double growth = trimmed_box(margins, 0).side() / rest.side();
  if (!(rest.side() > 0 && growth > kLeastGrowth)) return;
  const std::vector<Point> strays = joined(cloud.ask(FindOutside{rest}));
  if (strays.empty()) return;
  const Point far = std::ranges::max(
      strays, {}, [&](const Point& point) { return rest.nearest_squared(point.x, point.y); });
  const std::string more =
      strays.size() > 1 ? " and " + std::to_string(strays.size() - 1) + " more lie" : " lies";
  warn("the point at " + to_text(far.x) + ", " + to_text(far.y) + more +
       " far from the rest, so the extent is " + CPLSPrintf("%.0f", growth) +
       " times as wide as theirs; remove any wrong point or row of totals, or keep the rest with "
       "-spat");
}

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#pragma once

#include <array>
#include <memory>
#include "base/interpolator.hpp"

namespace nlpum {

/// The maps of the globe that are each fitted by themselves. No single map is free of a seam.
enum Chart {
  kGreenwich,  ///< Longitudes and latitudes, cut at the date line.
  kDateLine,   ///< The same, turned by 180 degrees.
  kNorthPole,  ///< Polar stereographic, with the scale of a degree of latitude at the pole.
  kSouthPole,
  kChartCount,
};

/// Where a longitude and latitude lie on a chart.
Point on_chart(Chart chart, Point point);

/// Whether a point lies near enough to where the chart is used. Sparse data needs the wide margin.
bool is_near_chart(Chart chart, const Point& point, bool wide);

using Charts = std::array<std::shared_ptr<const Interpolator>, kChartCount>;

/// Blends the charts by a partition of unity, in which each has no weight near its own seam. All
/// but the first may be null. `length_power` is as in make_geographic().
std::shared_ptr<const Interpolator> make_globe(Charts charts, int length_power = 0);

}  // namespace nlpum

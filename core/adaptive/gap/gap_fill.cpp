// SPDX-License-Identifier: MIT
#include "adaptive/gap/gap_fill.hpp"

#include <cmath>

#include "adaptive/gap/plate.hpp"
#include "adaptive/gap/rim.hpp"
#include "adaptive/patch/standing.hpp"

namespace nlpum::adaptive {
namespace {

/// The finest spacing of the nodes, in usual radii: about 0.7 of that of scattered points.
constexpr double kSpacingInRadii = 0.3137;
/// Between contour lines, how far the plate may leave the heights at the rim, in intervals.
constexpr double kFreeRise = 0.3;
constexpr double kRiseMargin = 0.5;

/// Contours get closer nodes, one for each vertex, since every bend in them is a gully or a spur.
double node_spacing(const PointTree& tree, const Regions& regions, double usual_radius) {
  constexpr std::size_t kTrials = 15;
  std::size_t on_contours = 0;
  for (std::size_t i = 0; i < kTrials; ++i) {
    const Point& point = tree.sample(2 * i + 1, 2 * kTrials);
    on_contours += regions.ground_at({point.x, point.y, usual_radius}).contour_interval > 0 ? 1 : 0;
  }
  return kSpacingInRadii * usual_radius / (2 * on_contours > kTrials ? 2 : 1);
}

/// Leaves the value alone within `free`, and bends it smoothly to stay within `margin` of that.
double soft_clamp(double value, const Range& free, double margin) {
  const double inside = std::clamp(value, free.low, free.high);
  const double excess = (value - inside) / margin;
  return excess == 0 ? value : inside + margin * excess / std::sqrt(1 + excess * excess);
}

}  // namespace

GapFill::GapFill(const Survey& survey, const Regions& regions, double usual_radius,
                 double cell_size)
    : heights_(survey.tree().heights()),
      lattices_(survey.tree().root().box, node_spacing(survey.tree(), regions, usual_radius),
                cell_size),
      hull_(survey.tree(), usual_radius),
      trend_(fit_trend(survey.tree(), hull_.corners())),
      plate_(
          survey.tree(), survey.barriers(), lattices_,
          [this](Vector place) { return trend_.at(place); },
          [&](const BlockFrame& frame, Spline& spline) {
            bend_plate(survey, regions, frame, spline);
          }),
      rim_(
          survey.tree(), no_barriers_, lattices_,
          [this](Vector /*place*/) { return trend_.mean.z; },
          [&](const BlockFrame& frame, Spline& spline) {
            spread_rim_heights(survey.tree(), frame, spline);
          }) {}

double GapFill::Reader::height(double x, double y, double inverse_interval) {
  const Range& heights = fill_.heights_;
  if (heights.length() == 0) {
    return heights.low;
  }
  double height = plate_.value(x, y);
  const double share = fill_.hull_.slope_share(x, y);
  if (share < 1 || inverse_interval > 0) {
    const double rim = rim_.value(x, y);
    double rise = share * (height - rim);
    if (inverse_interval > 0) {
      rise = soft_clamp(rise * inverse_interval, {-kFreeRise, kFreeRise}, kRiseMargin) /
             inverse_interval;
    }
    height = rim + rise;
  }
  return soft_clamp(height, heights, kGlobalMargin * heights.length());
}

}  // namespace nlpum::adaptive

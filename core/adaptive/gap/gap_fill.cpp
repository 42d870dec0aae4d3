// SPDX-License-Identifier: MIT
#include "adaptive/gap/gap_fill.hpp"

#include <cmath>

#include "adaptive/common/numerics.hpp"
#include "adaptive/gap/constants.hpp"
#include "adaptive/gap/plate.hpp"
#include "adaptive/gap/rim.hpp"
#include "adaptive/patch/constants.hpp"

namespace nlpum::adaptive {
namespace {

/// The spacing of the finest lattice. It is halved for contours, because each bend in them is a
/// gully or a spur.
double node_spacing(const PointTree& tree, const Regions& regions, double usual_radius) {
  constexpr std::size_t kTrials = 15;
  std::size_t on_contours = 0;
  for (std::size_t i = 0; i < kTrials; ++i) {
    const Point& point = tree.sample(2 * i + 1, 2 * kTrials);
    on_contours += regions.model_at({point.x, point.y, usual_radius}).contour_interval > 0 ? 1 : 0;
  }
  return kSpacingInRadii * usual_radius / (2 * on_contours > kTrials ? 2 : 1);
}

}  // namespace

GapFill::GapFill(const IndexedInput& input, const Regions& regions, double usual_radius,
                 double cell_size)
    : heights_(input.tree().heights()),
      lattices_(input.tree().root().box, node_spacing(input.tree(), regions, usual_radius),
                cell_size),
      hull_(input.tree(), usual_radius),
      trend_(fit_trend(input.tree(), hull_.corners())),
      plate_(
          input.tree(), input.barriers(), lattices_,
          [this](Vector place) { return trend_.at(place); },
          [&](const BlockFrame& frame, Spline& spline) {
            bend_plate(input, regions, frame, spline);
          }),
      rim_(
          input.tree(), no_barriers_, lattices_, [this](Vector /*place*/) { return trend_.mean.z; },
          [&](const BlockFrame& frame, Spline& spline) {
            spread_rim_heights(input.tree(), frame, spline);
          }) {}

double GapFill::Reader::height(double x, double y, double inverse_interval) {
  const Range& heights = fill_.heights_;
  if (heights.length() == 0) {
    return heights.low;
  }
  double height = plate_.value(x, y);
  const double fraction = fill_.hull_.slope_factor(x, y);
  if (fraction < 1 || inverse_interval > 0) {
    const double rim = rim_.value(x, y);
    double rise = fraction * (height - rim);
    if (inverse_interval > 0) {
      rise = soft_clamp(rise * inverse_interval, {-kFreeRise, kFreeRise}, kRiseMargin) /
             inverse_interval;
    }
    height = rim + rise;
  }
  return soft_clamp(height, heights, kGlobalMargin * heights.length());
}

}  // namespace nlpum::adaptive

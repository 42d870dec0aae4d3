// SPDX-License-Identifier: MIT
#include "adaptive/gap/gap_fill.hpp"

#include <cmath>

#include "adaptive/common/numerics.hpp"
#include "adaptive/cover/constants.hpp"
#include "adaptive/cover/cover.hpp"
#include "adaptive/gap/constants.hpp"
#include "adaptive/gap/plate.hpp"
#include "adaptive/gap/rim.hpp"
#include "adaptive/patch/constants.hpp"

namespace nlpum::adaptive {
namespace {

/// The spacing of the finest lattice. It follows the distances between close points, which along
/// tracks and contours are far below the usual radius.
double node_spacing(const IndexedInput& input) {
  const double wanted = kSpacingInNearRadii * usual_spacing(input.tree()).near_radius;
  const double fine = input.box().side() / kFewestNodes;
  return fine > 0 ? std::min(wanted, fine) : wanted;
}

/// The plane of a sample of the points and of the hull's corners, which ensure that the sample
/// spans the whole area.
Trend survey_trend(const PointTree& tree, std::vector<Point> points) {
  for (std::size_t i = 0; i < kSurveySamples; ++i) {
    points.push_back(tree.sample(2 * i + 1, 2 * kSurveySamples));
  }
  return fit_trend(points);
}

}  // namespace

GapFill::GapFill(const IndexedInput& input, const Regions& regions, double usual_radius,
                 double cell_size)
    : heights_(input.heights()),
      has_contours_(regions.has_contours()),
      lattices_(input.box(), node_spacing(input), cell_size),
      hull_(input, usual_radius),
      trend_(survey_trend(input.tree(), hull_.corners())),
      plate_(
          input, lattices_, heights_.length(), [this](Vector place) { return trend_.at(place); },
          [&](const BlockFrame& frame, Spline& spline) {
            bend_plate(input, regions, frame, spline);
          }),
      rim_(
          input, lattices_, heights_.length(), [this](Vector /*place*/) { return trend_.mean.z; },
          [&](const BlockFrame& frame, Spline& spline) {
            spread_nearest(input, &Point::z, heights_, frame, spline);
          }),
      contours_(
          input, lattices_, 1, [](Vector /*place*/) { return 0; },
          [&](const BlockFrame& frame, Spline& spline) {
            const auto closeness = [&](const Point& point) {
              const double interval = regions.at(point.x, point.y).contour_interval;
              return interval > 0 ? std::log1p(heights_.length() / interval) : 0;
            };
            spread_nearest(input, closeness, {0, 1}, frame, spline);
          }) {}

double GapFill::Reader::height(double x, double y) {
  const Range& heights = fill_.heights_;
  if (heights.length() == 0) {
    return heights.low;
  }
  double height = levelled(x, y, plate_.value(x, y));
  if (const double intervals = fill_.has_contours_ ? std::expm1(contours_.value(x, y)) : 0;
      intervals > 0) {
    const double interval = heights.length() / intervals;
    const double rim = rim_.value(x, y);
    height = soft_clamp(height, {rim - kFreeRise * interval, rim + kFreeRise * interval},
                        kRiseMargin * interval);
  }
  return soft_clamp(height, heights, kGlobalMargin * heights.length());
}

double GapFill::Reader::levelled_near_hull(double x, double y, double height) {
  const double factor = fill_.hull_.slope_factor(x, y);
  return factor < 1 && fill_.heights_.length() > 0 ? std::lerp(rim_.value(x, y), height, factor)
                                                   : height;
}

}  // namespace nlpum::adaptive

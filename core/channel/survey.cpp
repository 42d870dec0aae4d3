// SPDX-License-Identifier: MIT
#include "channel/survey.hpp"

#include <cmath>

namespace nlpum::channel {

std::vector<double> Survey::sample(const Surface& surface, const Line& places) const {
  std::vector<double> x;
  std::vector<double> y;
  for (const Point& place : places) {
    x.push_back(place.x / x_scale_);
    y.push_back(place.y);
  }
  return surface.evaluate(x, y);
}

Point Survey::nearest(Point place, double precision) const {
  // One step down the slope of the distance arrives, unless two points are equally near.
  constexpr int kMostSteps = 8;
  for (int step = 0; step < kMostSteps; ++step) {
    const std::vector<double> found =
        distances({place, {place.x + precision, place.y}, {place.x, place.y + precision}});
    if (found[0] <= precision) break;
    // The square of the distance is a paraboloid, whose lowest point two differences give.
    const auto offset = [&](double beside) {
      return (precision - (beside - found[0]) * (beside + found[0]) / precision) / 2;
    };
    place = {place.x + offset(found[1]), place.y + offset(found[2])};
  }
  return place;
}

}  // namespace nlpum::channel

// SPDX-License-Identifier: MIT
#include "surface/projection.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>
#include <string>

namespace nlpum {
namespace {

constexpr double kRadians = std::numbers::pi / 180;
/// The poles are infinitely far, so beyond this latitude the projection goes on at an even rate.
constexpr double kLastLatitude = 89;
constexpr double kNarrowBand = 1.02;

double cosine(double latitude) {
  return std::cos(std::min(std::abs(latitude), kLastLatitude) * kRadians);
}

bool lie_on_a_plane(std::span<const Point> points, const Point& south, const Point& north) {
  const Point along{north.x - south.x, north.y - south.y, north.z - south.z};
  const auto across = [&](const Point& p) {
    return (p.x - south.x) - (p.y - south.y) / along.y * along.x;
  };
  const auto rise = [&](const Point& p) {
    return (p.z - south.z) - (p.y - south.y) / along.y * along.z;
  };
  const Point side =
      std::ranges::max(points, {}, [&](const Point& p) { return std::abs(across(p)); });
  const double slope = across(side) != 0 ? rise(side) / across(side) : 0;
  const double tolerance = 1e-6 * (std::abs(along.z) + std::abs(rise(side)));
  return std::ranges::all_of(
      points, [&](const Point& p) { return std::abs(rise(p) - slope * across(p)) <= tolerance; });
}

}  // namespace

Projection::Projection(std::span<const Point> points) {
  const auto [south, north] = std::ranges::minmax(points, {}, &Point::y);
  const double widest = cosine(std::clamp(0.0, south.y, north.y));
  const double narrowest = std::min(cosine(south.y), cosine(north.y));
  if (widest < kNarrowBand * narrowest || lie_on_a_plane(points, south, north)) {
    even_shrinkage_ = (widest + narrowest) / 2;
  }
}

double Projection::shrinkage(double latitude) const {
  return even_shrinkage_ > 0 ? even_shrinkage_ : cosine(latitude);
}

double Projection::northing(double latitude) const {
  if (even_shrinkage_ > 0) {
    return latitude / even_shrinkage_;
  }
  const double inner = std::clamp(latitude, -kLastLatitude, kLastLatitude);
  return std::asinh(std::tan(inner * kRadians)) / kRadians + (latitude - inner) / cosine(inner);
}

double Projection::latitude(double northing) const {
  if (even_shrinkage_ > 0) {
    return northing * even_shrinkage_;
  }
  const double last = this->northing(kLastLatitude);
  const double inner = std::clamp(northing, -last, last);
  return std::atan(std::sinh(inner * kRadians)) / kRadians +
         (northing - inner) * cosine(kLastLatitude);
}

void Projection::apply(std::span<Point> points) const {
  for (Point& point : points) {
    if (std::abs(point.y) > 90) {
      throw std::invalid_argument(
          "a latitude of " + std::to_string(point.y) +
          " lies beyond the pole: are x and y swapped, or is the CRS wrong?");
    }
    point.y = northing(point.y);
  }
}

}  // namespace nlpum

// SPDX-License-Identifier: MIT
#include "paper/neighbours.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "paper/constants.hpp"
#include "paper/kernels.hpp"

namespace nlpum::paper {
namespace {

/// Whether most points have a close companion, as on tracks. Of random points a fifth have one.
bool bunched(std::span<const Point> points, double radius) {
  const double close = radius / 10;
  const auto accompanied = std::count_if(points.begin(), points.end(), [&](const Point& a) {
    return std::any_of(points.begin(), points.end(), [&](const Point& b) {
      return &a != &b && squared_distance(a, b) < close * close;
    });
  });
  return 2 * accompanied > std::ssize(points);
}

}  // namespace

Neighbours::Neighbours(std::span<const Point> points, Extent extent, double radius)
    : extent_(extent), radius_(radius), points_(points, extent, radius / kBinsPerRadius) {
  std::vector<Point> means = points_.means();
  for (std::size_t level = 0;; ++level) {
    const double side = radius_at(level) / kBinsPerRadius;
    means_.emplace_back(means, extent, side);
    if (radius_at(level) > 1.5) {  // Beyond the diagonal of the unit square.
      break;
    }
    means = Bins(means, extent, 2 * side).means();
  }
}

double Neighbours::radius_at(std::size_t level) const {
  return std::ldexp(radius_, static_cast<int>(level));
}

std::vector<Point> Neighbours::gather(const Point& centre, std::size_t level) const {
  const double radius = radius_at(level);
  std::vector<Point> found;
  if (level > kLastLevelOfPoints || !points_.collect(centre, radius, kMostPoints, found)) {
    means_[level].collect(centre, radius, kMostPoints, found);
  }
  return found;
}

bool Neighbours::fills_disc(const Point& centre, std::span<const Point> points) const {
  // Eight probes on a ring must each have a point within half a radius. Evenly scattered points
  // put about six there.
  constexpr int kProbes = 8;
  for (int i = 0; i < kProbes; ++i) {
    const double angle = 2 * std::numbers::pi * i / kProbes;
    const Point probe{std::clamp(centre.x + 0.6 * radius_ * std::cos(angle), 0.0, extent_.width),
                      std::clamp(centre.y + 0.6 * radius_ * std::sin(angle), 0.0, extent_.height)};
    if (std::none_of(points.begin(), points.end(), [&](const Point& p) {
          return squared_distance(p, probe) < radius_ * radius_ / 4;
        })) {
      return false;
    }
  }
  return true;
}

Stencil Neighbours::stencil(const Point& centre) const {
  Stencil best{{}, radius_, false};
  const bool overfull = !points_.collect(centre, radius_, kMostPoints, best.points);
  if (overfull) {
    best.points = gather(centre, 0);
  }
  if (best.points.size() >= kFewestPoints) {
    best.even = !overfull && fills_disc(centre, best.points) && !bunched(best.points, radius_);
    return best;
  }
  for (std::size_t level = 1; level < means_.size() && best.points.size() < kWidenedPoints;
       ++level) {
    std::vector<Point> wider = gather(centre, level);
    if (wider.size() > best.points.size()) {
      best = {std::move(wider), radius_at(level), false};
    }
  }
  return best;
}

}  // namespace nlpum::paper

// SPDX-License-Identifier: MIT
#include "surface/projection.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>
#include <string>

namespace nlpum {
namespace {

using Question = Projection::Question;

constexpr double kRadians = std::numbers::pi / 180;
/// The poles are infinitely far, so beyond this latitude the projection goes on at an even rate.
constexpr double kLastLatitude = 89;
constexpr double kNarrowBand = 1.02;

double cosine(double latitude) {
  return std::cos(std::min(std::abs(latitude), kLastLatitude) * kRadians);
}

/// How far east of the line from south to north the point is.
double across(const Question& q, const Point& p) {
  return (p.x - q.south.x) - (p.y - q.south.y) / (q.north.y - q.south.y) * (q.north.x - q.south.x);
}

/// How far above that line.
double rise(const Question& q, const Point& p) {
  return (p.z - q.south.z) - (p.y - q.south.y) / (q.north.y - q.south.y) * (q.north.z - q.south.z);
}

double off_plane(const Question& q, const Point& p) {
  return std::abs(rise(q, p) - q.slope * across(q, p));
}

bool lie_on_a_plane(const Projection::Ask& ask, const Point& south, const Point& north) {
  Question question{Question::kFarthestAside, south, north};
  const Point side = question.answer(ask(question))[0];
  question.slope = across(question, side) != 0 ? rise(question, side) / across(question, side) : 0;
  question.kind = Question::kFarthestOffPlane;
  const double tolerance = 1e-6 * (std::abs(north.z - south.z) + std::abs(rise(question, side)));
  return off_plane(question, question.answer(ask(question))[0]) <= tolerance;
}

}  // namespace

std::vector<Point> Projection::Question::answer(std::span<const Point> points) const {
  if (kind == kEnds) {
    const auto [least, most] = std::ranges::minmax(points, {}, &Point::y);
    return {least, most};
  }
  return {std::ranges::max(points, {}, [&](const Point& point) {
    return kind == kFarthestAside ? std::abs(across(*this, point)) : off_plane(*this, point);
  })};
}

Projection::Projection(std::span<const Point> points)
    : Projection([&](const Question& question) { return question.answer(points); }) {}

Projection::Projection(const Ask& ask) {
  const std::vector<Point> ends = Question{}.answer(ask({}));
  const double widest = cosine(std::clamp(0.0, ends[0].y, ends[1].y));
  const double narrowest = std::min(cosine(ends[0].y), cosine(ends[1].y));
  if (widest < kNarrowBand * narrowest || lie_on_a_plane(ask, ends[0], ends[1])) {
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

void Projection::apply(AdaptiveOptions& options) const {
  for (auto* lines : {&options.faults, &options.breaklines}) {
    for (Line& line : *lines) {
      apply(line);
    }
  }
}

}  // namespace nlpum

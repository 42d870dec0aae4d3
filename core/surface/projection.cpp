// SPDX-License-Identifier: MIT
#include "surface/projection.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>
#include <string>

namespace nlpum {
namespace {

using ExtremeQuery = Projection::ExtremeQuery;

constexpr double kRadians = std::numbers::pi / 180;
/// The poles are infinitely far, so beyond this latitude the projection goes on at an even rate.
constexpr double kLastLatitude = 89;
constexpr double kNarrowBand = 1.02;

double cosine(double latitude) {
  return std::cos(std::min(std::abs(latitude), kLastLatitude) * kRadians);
}

/// How far east of the line from south to north the point is.
double across(const ExtremeQuery& q, const Point& p) {
  return (p.x - q.south.x) - (p.y - q.south.y) / (q.north.y - q.south.y) * (q.north.x - q.south.x);
}

/// How far above that line.
double rise(const ExtremeQuery& q, const Point& p) {
  return (p.z - q.south.z) - (p.y - q.south.y) / (q.north.y - q.south.y) * (q.north.z - q.south.z);
}

double off_plane(const ExtremeQuery& q, const Point& p) {
  return std::abs(rise(q, p) - q.slope * across(q, p));
}

bool lie_on_a_plane(const Projection::Ask& ask, const Point& south, const Point& north) {
  ExtremeQuery query{ExtremeQuery::kFarthestAside, south, north};
  const Point side = query.answer(ask(query))[0];
  query.slope = across(query, side) != 0 ? rise(query, side) / across(query, side) : 0;
  query.kind = ExtremeQuery::kFarthestOffPlane;
  const double tolerance = 1e-6 * (std::abs(north.z - south.z) + std::abs(rise(query, side)));
  return off_plane(query, query.answer(ask(query))[0]) <= tolerance;
}

class GeographicInterpolator final : public Interpolator {
 public:
  GeographicInterpolator(std::shared_ptr<const Interpolator> projected, Projection projection,
                         int length_power)
      : projected_(std::move(projected)), projection_(projection), length_power_(length_power) {}

  void fill(std::span<const double> x, std::span<const double> y,
            std::span<double> cells) const override {
    std::vector<double> northings(y.size());
    std::ranges::transform(y, northings.begin(),
                           [&](double at) { return projection_.northing(at); });
    projected_->fill(x, northings, cells);
    for (std::size_t row = 0; length_power_ != 0 && row < y.size(); ++row) {
      const double factor = unit(y[row]);
      for (double& cell : cells.subspan(row * x.size(), x.size())) {
        cell *= factor;
      }
    }
  }

  void sample(std::span<Point> positions) const override {
    std::vector<Point> moved(positions.begin(), positions.end());
    for (Point& point : moved) {
      point.y = projection_.northing(point.y);
    }
    projected_->sample(moved);
    for (std::size_t i = 0; i < moved.size(); ++i) {
      positions[i].z = moved[i].z * unit(positions[i].y);
    }
  }

  [[nodiscard]] double lower_bound(const adaptive::Box& box) const override {
    const double least = projected_->lower_bound(
        {box.x, {projection_.northing(box.y.low), projection_.northing(box.y.high)}});
    // A length's unit is least at the latitude that is farthest from the equator.
    return least > 0 && length_power_ >= 0 ? least * unit(box.y.farthest(0)) : -HUGE_VAL;
  }

  [[nodiscard]] std::shared_ptr<const Interpolator> field(Quantity quantity) const override {
    return make_geographic(projected_->field(quantity), projection_, length_power_of(quantity));
  }

  [[nodiscard]] std::vector<CliffLine> cliff_lines() const override {
    std::vector<CliffLine> lines = projected_->cliff_lines();
    for (CliffLine& line : lines) {
      double mean_shrinkage = 0;
      for (Point& vertex : line.vertices) {
        vertex.y = projection_.latitude(vertex.y);
        mean_shrinkage +=
            projection_.shrinkage(vertex.y) / static_cast<double>(line.vertices.size());
      }
      line.length *= mean_shrinkage * kMetresPerDegree;
    }
    return lines;
  }

 private:
  [[nodiscard]] double unit(double latitude) const {
    return std::pow(projection_.shrinkage(latitude) * (length_power_ < 0 ? kMetresPerDegree : 1),
                    length_power_);
  }

  std::shared_ptr<const Interpolator> projected_;
  Projection projection_;
  int length_power_;
};

}  // namespace

std::vector<Point> Projection::ExtremeQuery::answer(std::span<const Point> points) const {
  if (kind == kEnds) {
    const auto [least, most] = std::ranges::minmax(points, {}, &Point::y);
    return {least, most};
  }
  return {std::ranges::max(points, {}, [&](const Point& point) {
    return kind == kFarthestAside ? std::abs(across(*this, point)) : off_plane(*this, point);
  })};
}

Projection::Projection(const Ask& ask) {
  const std::vector<Point> ends = ExtremeQuery{}.answer(ask({}));
  const double widest = cosine(std::clamp(0.0, ends[0].y, ends[1].y));
  const double narrowest = std::min(cosine(ends[0].y), cosine(ends[1].y));
  if (widest < kNarrowBand * narrowest || lie_on_a_plane(ask, ends[0], ends[1])) {
    even_shrinkage_ = (widest + narrowest) / 2;
  }
}

bool Projection::is_plane(const Ask& ask) {
  const std::vector<Point> ends = ExtremeQuery{}.answer(ask({}));
  return ends[0].y == ends[1].y || lie_on_a_plane(ask, ends[0], ends[1]);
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

std::shared_ptr<const Interpolator> make_geographic(std::shared_ptr<const Interpolator> projected,
                                                    Projection projection, int length_power) {
  return std::make_shared<GeographicInterpolator>(std::move(projected), projection, length_power);
}

}  // namespace nlpum

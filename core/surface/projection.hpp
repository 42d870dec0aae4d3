// SPDX-License-Identifier: MIT
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "base/interpolator.hpp"
#include "nlpum/options.hpp"

namespace nlpum {

constexpr double kMetresPerDegree = 111'195;

/// The power of a length in the unit of a quantity, apart from z.
constexpr int length_power_of(Quantity quantity) {
  return quantity == Quantity::kSlope ? -1 : quantity == Quantity::kCurvature ? -2 : 0;
}

/// Rescales latitudes so that distances within a patch are true, while rows and columns stay
/// straight.
///
/// In general this is the Mercator projection. One constant scale is used instead if the band of
/// latitudes is narrow enough for that to be true to 1%, or if the points lie on a plane in
/// degrees, which Mercator's would bend.
class Projection {
 public:
  /// A search for extreme points, by which the projection is chosen. It can be run on each batch of
  /// points, and then again on their results.
  struct ExtremeQuery {
    enum Kind { kEnds, kFarthestAside, kFarthestOffPlane } kind = kEnds;
    Point south{};
    Point north{};
    double slope = 0;

    [[nodiscard]] std::vector<Point> answer(std::span<const Point> points) const;
  };
  /// Runs a query on each batch of the points, and returns all their results.
  using Ask = std::function<std::vector<Point>(const ExtremeQuery&)>;

  Projection() = default;
  explicit Projection(const Ask& ask);

  /// A degree of northing there, in degrees of latitude.
  [[nodiscard]] double shrinkage(double latitude) const;
  [[nodiscard]] double northing(double latitude) const;
  [[nodiscard]] double latitude(double northing) const;

  /// Whether the points lie on a plane in degrees.
  static bool is_plane(const Ask& ask);

  /// Projects in place. Throws if a y lies beyond a pole.
  void apply(std::span<Point> points) const;
  void apply(AdaptiveOptions& options) const;

 private:
  /// The constant scale, or 0 for the Mercator projection.
  double even_shrinkage_ = 0;
};

/// Wraps an interpolator of projected points so that it takes longitudes and latitudes. If
/// `length_power` is 1, its values are lengths and are converted to degrees of latitude. If it is
/// -1 or -2, they are converted from per degree to per metre, or per square metre.
std::shared_ptr<const Interpolator> make_geographic(std::shared_ptr<const Interpolator> projected,
                                                    Projection projection, int length_power = 0);

}  // namespace nlpum

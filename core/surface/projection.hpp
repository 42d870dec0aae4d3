// SPDX-License-Identifier: MIT
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "nlpum/options.hpp"

namespace nlpum {

/// Stretches latitudes so that a patch sees true distances, and rows and columns stay straight.
///
/// That is Mercator's projection. It would bend a plane in degrees, so one even stretch serves
/// instead for points on such a plane, and for a band so narrow that it is true to 1%.
class Projection {
 public:
  /// Picks out the one or two points that settle a step of the choice.
  struct Question {
    enum Kind { kEnds, kFarthestAside, kFarthestOffPlane } kind = kEnds;
    Point south{};
    Point north{};
    double slope = 0;

    [[nodiscard]] std::vector<Point> answer(std::span<const Point> points) const;
  };
  /// Gives the answers of each part of the points, one after another.
  using Ask = std::function<std::vector<Point>(const Question&)>;

  Projection() = default;
  explicit Projection(std::span<const Point> points);
  explicit Projection(const Ask& ask);

  /// A degree of northing there, in degrees of latitude.
  [[nodiscard]] double shrinkage(double latitude) const;
  [[nodiscard]] double northing(double latitude) const;
  [[nodiscard]] double latitude(double northing) const;

  /// Throws if a y is no latitude.
  void apply(std::span<Point> points) const;
  void apply(AdaptiveOptions& options) const;

 private:
  double even_shrinkage_ = 0;  ///< 0 for Mercator's.
};

}  // namespace nlpum

// SPDX-License-Identifier: MIT
#pragma once

#include <functional>

#include "footprint/footprint.hpp"
#include "water/geometry/box_tree.hpp"
#include "water/geometry/polygon_index.hpp"

namespace nlpum::footprint {

/// A place on the outline of the upper survey.
struct SeamStation {
  double x = 0;
  double y = 0;
  double offset = 0;  ///< The upper surface less the lower.
  double width = 0;   ///< How far outside the offset has faded to nothing.
};

/// Where an upper survey is the bed of a lake, the lower one's flat water gives way too.
struct FlatWater {
  adaptive::Disc disc;  ///< Round a station, and past the shore.
  adaptive::Range level;
};

/// How a lower survey gives way to an upper one, as plain data that can be sent to a worker.
struct Seam {
  Footprint upper;   ///< Lower points within its margin give way too.
  double width = 0;  ///< Of the band outside it, at most.
  std::vector<SeamStation> stations{};
  std::vector<FlatWater> water{};

  /// How far from the footprint the lower surface is looked at.
  [[nodiscard]] double reach() const;
};

/// The seam for lower points that are `spacing` apart. It has no stations yet.
Seam plan_seam(Footprint upper, double spacing);

/// Gives a surface's heights at these places.
using HeightsAt = std::function<std::vector<double>(std::span<const Point>)>;

/// Sets the stations and the water. `lower` need only be right within Seam::reach().
void measure_seam(Seam& seam, const HeightsAt& upper, const HeightsAt& lower);

/// Tells what a seam does to a lower point. Threads may share one. The seam must outlive it.
class SeamIndex {
 public:
  explicit SeamIndex(const Seam& seam);

  [[nodiscard]] bool holds(const Point& point) const {
    return outline_.locate(point.x, point.y).is_inside;
  }
  /// The distance beyond the footprint and its margin, or else 0 or less for a point that gives
  /// way.
  [[nodiscard]] double beyond(const Point& point) const;
  /// What is added to the z of a point that lies so far beyond.
  [[nodiscard]] double shift(const Point& point, double distance) const;
  /// Whether any of the polygon lies in the footprint.
  [[nodiscard]] bool meets(std::span<const Line> polygon) const;

 private:
  const Seam& seam_;
  water::PolygonIndex outline_;
  water::BoxTree stations_;
  water::BoxTree water_;
  adaptive::Range levels_;
};

}  // namespace nlpum::footprint

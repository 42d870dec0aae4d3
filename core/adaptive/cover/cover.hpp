// SPDX-License-Identifier: MIT
#pragma once

#include <functional>

#include "index/point_tree.hpp"

namespace nlpum::adaptive {

struct Spacing {
  /// The radius of a disc that holds kUsualPoints points.
  double radius;
  /// The distance to the 4th nearest point. It is half the radius among scattered points, and a
  /// quarter of it on a line.
  double near_radius;
};

Spacing spacing_at(const PointTree& tree, const Point& point);

/// The medians over a sample of the points.
Spacing usual_spacing(const PointTree& tree);

/// Overlapping discs, one on each leaf of a quadtree that is refined until no disc holds more
/// points than a stencil can honour. Discs are small among dense points and grow across gaps. A
/// disc reaches into its neighbours, so the rule also grades their sizes.
///
/// The tree is never stored: any region works out its own part, with the same result.
class Cover {
 public:
  /// Selects discs. If it accepts a disc, it must accept every disc that encloses that one.
  using Filter = std::function<bool(const Disc&)>;
  using Visitor = std::function<void(const Disc&, int points)>;

  /// `box` holds all known heights. `growth` is from 0 to 1, at which discs are widest.
  Cover(const PointTree& tree, const Box& box, double usual_radius, double growth = 0);

  /// Calls `use` with the discs that are wanted, always in the same order.
  void for_each(const Filter& wanted, const Visitor& use) const;

  /// The covered square, many times wider than the points.
  [[nodiscard]] Box domain() const;

  /// The radius of a disc that holds kUsualPoints points, in most places.
  [[nodiscard]] double usual_radius() const { return usual_radius_; }

 private:
  void descend(const Disc& disc, int depth, const Filter& wanted, const Visitor& use) const;

  const PointTree& tree_;
  double usual_radius_;
  double overlap_;
  int most_points_;
  Disc root_;
};

}  // namespace nlpum::adaptive

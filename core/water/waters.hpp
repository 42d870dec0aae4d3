// SPDX-License-Identifier: MIT
// The bodies of water of one surface. This header is private: plugin/ may include it, but it is not
// installed.
#pragma once

#include <span>
#include <vector>

#include "water/geometry/body.hpp"
#include "water/geometry/box_tree.hpp"
#include "water/geometry/polygon_index.hpp"

namespace nlpum::water {

/// All that Waters is made from, as plain data.
struct WaterModel {
  std::vector<Body> bodies;
  Point metres{1, 1, 1};  ///< The length of a unit of x, y and z. That of z is negative for depths.
  double cell_size = 0;   ///< The raster's diagonal, in metres.
  bool geographic = false;
};

/// Gives each body that is not flat the triangles that its level is interpolated on.
void triangulate_rivers(WaterModel& model);

/// What the water does to one place.
struct Place {
  const Body* body = nullptr;  ///< Null if none is near.
  bool is_wet = false;
  double distance = HUGE_VAL;  ///< To the shore. On water, it is at most the body's gap.
  double level = 0;            ///< There, or at the nearest shore.
};

class Waters {
 public:
  explicit Waters(WaterModel model);

  [[nodiscard]] const WaterModel& model() const { return model_; }
  [[nodiscard]] Place at(double x, double y) const;
  /// For a lattice, as in Interpolator::fill(). It is empty if no water is near.
  [[nodiscard]] std::vector<Place> on_lattice(std::span<const double> x,
                                              std::span<const double> y) const;

  /// The ground at a place where the points alone would put it at `land`.
  [[nodiscard]] double ground_at(const Place& place, double land) const;
  /// Whether a return at a wet place is from something that stands on the water.
  [[nodiscard]] bool is_above(const Place& place, double z) const;

 private:
  void add_body(int body, double x, double y, Place& place) const;
  /// How far from its shore the land is held up to a body's level.
  [[nodiscard]] double held_width(const Body& body) const {
    return std::max(body.gap, model_.cell_size);
  }

  WaterModel model_;
  std::vector<PolygonIndex> outlines_;
  BoxTree boxes_;
};

}  // namespace nlpum::water

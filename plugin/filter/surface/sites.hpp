// SPDX-License-Identifier: MIT
#pragma once

#include <initializer_list>
#include <vector>

#include "cloud/cloud.hpp"

namespace nlpum::plugin {

/// Turns a cloud's coordinates into metres from a south-west corner, with z up.
struct MetricFrame {
  Point origin;
  Point scale;

  [[nodiscard]] Point operator()(const Point& point) const {
    // Rounded coordinates would otherwise lie on the very edges of cells.
    constexpr double kOffEdges = 0.000371;
    return {(point.x - origin.x) * scale.x + kOffEdges, (point.y - origin.y) * scale.y + kOffEdges,
            point.z * scale.z};
  }
};

/// The lengths of a cloud's units.
struct CloudUnits {
  double metres = 1;  ///< Of y.
  double up = 1;      ///< Of z, in metres. It is negative for depths.
  bool geographic = false;

  [[nodiscard]] MetricFrame frame_of(const adaptive::Box& box) const;
};

/// A part of a cloud that lies far from all the rest. Its tiles start from its own corner, so that
/// neither another site nor a shift of the whole cloud moves them.
struct Site {
  adaptive::Box box;
  MetricFrame frame;
};

/// The sites' boxes do not overlap, and hold all the points. `box` does so too.
std::vector<Site> find_sites(std::initializer_list<const Cloud*> clouds, const adaptive::Box& box,
                             const CloudUnits& units);

}  // namespace nlpum::plugin

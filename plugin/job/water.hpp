// SPDX-License-Identifier: MIT
#pragma once

#include "layout/layout.hpp"
#include "model/water_layer.hpp"
#include "read/lines/polygon_file.hpp"

namespace nlpum::plugin {

struct SettledWater {
  WaterLayer all;  ///< What the top lies on.
  WaterLayer
      without_beds;  ///< The ground shows a bed that was surveyed, and not the water over it.
};

/// The water of a job: the polygons of -water, or else what -surface found. The file is read before
/// the points, so that a bad one is refused before the wait.
class WaterSource {
 public:
  explicit WaterSource(const Request& request);

  /// Settles the level of each body, and notes what there is.
  SettledWater settle(LayerPoints& band, const Layout& layout, int threads) const;

 private:
  [[nodiscard]] std::vector<water::Body> given_bodies(LayerPoints& band, const Layout& layout,
                                                      const Point& metres, int threads) const;

  std::string path_;
  ReadOptions read_;
  PolygonFile file_;
};

/// The points that stand on the water, such as those of boats, bridges and overhanging trees.
Cloud standing_on(const WaterLayer& water, Cloud top);

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#pragma once

#include "ground/lowest_points.hpp"

namespace nlpum::ground {

/// The plane through a sample that suits most of its neighbours. At an eave it is the roof's.
struct Facet {
  float east = 0;  ///< The gradient.
  float north = 0;
  float scatter = 0;    ///< Of the neighbours that it suits, as a slope.
  float roughness = 0;  ///< Of all the neighbours, as a slope.

  [[nodiscard]] float rise(const Sample& from, const Sample& to) const {
    return east * (to.x - from.x) + north * (to.y - from.y);
  }
};

/// For a sample that `nearest` has chosen.
Facet facet_at(const LowestPoints& lowest, const Voronoi& nearest, int column, int row);

/// How much higher `to` is than level ground and the two facets explain. Negative if lower.
float step_between(const Sample& from, const Facet& from_facet, const Sample& to,
                   const Facet& to_facet);

}  // namespace nlpum::ground

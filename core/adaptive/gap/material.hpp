// SPDX-License-Identifier: MIT
#pragma once

#include "adaptive/patch/ground.hpp"

namespace nlpum::adaptive {

/// How the plate bends. Lengths are in node spacings, so each level bends alike.
struct Material {
  /// The most that it is stretched along a bank or ridge, as a ratio of lengths.
  double stretch = 0;
  /// What the slope counts for, beside the curvature, in choosing the direction of the stretch. A
  /// positive weight favours level lines, and a negative one lines of steepest descent.
  double slope_weight = 0;
  /// How hard the points pull on their nodes.
  double spring = 0;
  /// Of the whole surface. It flattens what the levels above have drawn between the points. The
  /// finest levels get only a part of it, so that slopes run on smoothly through the points.
  double tension = 0;
  /// Of one level's correction alone. It keeps fine detail from swinging far into a gap.
  double damping = 0;
  /// Below 1: how much it softens where it is bent more than its surroundings, as at a cliff's
  /// foot.
  double yield = 0;
  /// The spring for each variance of the noise by which the misfits pass that noise.
  double spring_for_signal = 0;

  void add(double share, const Material& other) {
    stretch += share * other.stretch;
    slope_weight += share * other.slope_weight;
    spring += share * other.spring;
    tension += share * other.tension;
    damping += share * other.damping;
    yield += share * other.yield;
    spring_for_signal += share * other.spring_for_signal;
  }
};

/// The figures were tuned on lidar with holes cut in it, on tracks and on contours of real terrain.
inline Material material_for(const Ground& ground) {
  // Between contours the ground falls evenly, and a plate with no tension would swell on plateaus.
  constexpr Material kContours{.stretch = 2.5,
                               .slope_weight = -0.3,
                               .spring = 50,
                               .tension = 0.3,
                               .damping = 0.3,
                               .yield = 0.7,
                               .spring_for_signal = 1};
  // Tracks show the curvature along themselves only, which says little about a bank's direction.
  constexpr Material kTracks{.stretch = 1.3,
                             .slope_weight = 0.3,
                             .spring = 50,
                             .tension = 0,
                             .damping = 0.3,
                             .yield = 0,
                             .spring_for_signal = 0.1};
  constexpr Material kScattered{.stretch = 3.3,
                                .slope_weight = 0.06,
                                .spring = 40,
                                .tension = 0,
                                .damping = 0.02,
                                .yield = 0.85,
                                .spring_for_signal = 2};
  if (ground.contour_interval > 0) {
    return kContours;
  }
  if (ground.layout == Layout::kLines) {
    return kTracks;
  }
  Material material = kScattered;
  if (ground.model.family == Family::kSmooth) {
    // On very smooth ground, a plate that softened would fold along the rim.
    material.yield = material.slope_weight = 0;
  }
  return material;
}

}  // namespace nlpum::adaptive

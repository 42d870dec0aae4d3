// SPDX-License-Identifier: MIT
#pragma once

#include "adaptive/fit/model.hpp"

namespace nlpum::adaptive {

/// What the ground round a patch is like, and how it was sampled.
struct Ground {
  Model model;
  double variance = 0;  ///< Of a usual fit here, with no cliff in it.
  bool noisy = false;
  double noise = 0;  ///< The standard deviation of a usual point.
  Layout layout = Layout::kScattered;
  /// From 0 to 1: how plainly the points lie along lines. Scattered ones can seem to, by chance.
  double linearity = 0;
  double contour_interval = 0;  ///< 0 unless the points lie on contour lines.
  double quantum = 0;           ///< The unit that heights are rounded to, if any.
  double usual_radius = 0;      ///< Of a disc among the points here.
};

}  // namespace nlpum::adaptive

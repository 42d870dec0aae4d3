// SPDX-License-Identifier: MIT
#pragma once

#include <memory>

#include "base/interpolator.hpp"

namespace nlpum::top {

struct CanopyOptions {
  bool is_height = false;  ///< Whether values count from the ground.
  bool z_is_depth = false;
  bool geographic = false;
  double metres = 1;  ///< The length of a unit of y.

  /// The value where the top would be at `level`.
  [[nodiscard]] double value_of(double level, double ground) const {
    level = z_is_depth ? std::min(level, ground) : std::max(level, ground);
    return is_height ? std::abs(level - ground) : level;
  }
};

/// The top of a cloud, or its height above the ground. It follows `returns`, the surface through
/// the points on top, but never goes below the ground, and falls to the ground far from those
/// points. `distance` is to the nearest of them.
std::shared_ptr<const Interpolator> make_canopy(std::shared_ptr<const Interpolator> returns,
                                                std::shared_ptr<const Interpolator> ground,
                                                std::shared_ptr<const Interpolator> distance,
                                                const CanopyOptions& options);

}  // namespace nlpum::top

// SPDX-License-Identifier: MIT
#pragma once

#include <memory>

#include "base/interpolator.hpp"

namespace nlpum::water {
class Waters;
}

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

struct CanopyParts {
  std::shared_ptr<const Interpolator> returns;  ///< The surface through the points on top.
  std::shared_ptr<const Interpolator> ground;
  std::shared_ptr<const Interpolator> distance;  ///< To the nearest of those points.
  std::shared_ptr<const water::Waters> waters;   ///< It may be null.
  /// To the nearest of them that stands on water. Null if none does.
  std::shared_ptr<const Interpolator> standing;
};

/// The top of a cloud, or its height above the ground. It follows the returns, but never goes below
/// the ground, and falls to the ground far from them. On water it does so at once.
std::shared_ptr<const Interpolator> make_canopy(CanopyParts parts, const CanopyOptions& options);

}  // namespace nlpum::top

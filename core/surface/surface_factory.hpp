// SPDX-License-Identifier: MIT
#pragma once

#include <memory>
#include <optional>

#include "adaptive/patch_set/patch_set.hpp"
#include "nlpum/surface.hpp"
#include "surface/globe.hpp"
#include "surface/projection.hpp"

namespace nlpum {

/// Makes a Surface from points that are already indexed, and projected if they were geographic.
struct SurfaceFactory {
  static Surface heights(std::shared_ptr<const adaptive::PatchSet> patch_set,
                         const std::optional<Projection>& projection);
  static Surface distances(adaptive::PointTree tree, const std::optional<Projection>& projection,
                           int threads);

  /// Joins a surface for each chart into one of longitudes and latitudes. See make_globe().
  static Surface globe(const std::array<std::optional<Surface>, kChartCount>& charts,
                       int length_power);
};

}  // namespace nlpum

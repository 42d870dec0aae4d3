// SPDX-License-Identifier: MIT
#pragma once

#include <memory>
#include <optional>

#include "adaptive/patchwork/patchwork.hpp"
#include "nlpum/surface.hpp"
#include "surface/projection.hpp"

namespace nlpum {

/// Makes a Surface of points that are indexed already, and projected if they were geographic.
struct Assembly {
  static Surface heights(std::shared_ptr<const adaptive::Patchwork> patchwork,
                         const std::optional<Projection>& projection);
  static Surface distances(adaptive::PointTree tree, const std::optional<Projection>& projection,
                           int threads);
};

}  // namespace nlpum

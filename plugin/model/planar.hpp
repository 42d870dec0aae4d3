// SPDX-License-Identifier: MIT
#pragma once

#include <optional>

#include "cloud/cloud.hpp"
#include "nlpum/options.hpp"
#include "surface/projection.hpp"

namespace nlpum::plugin {

/// A stored cloud as the core takes it.
struct Planar {
  Cloud cloud;
  Options options;
  std::optional<Projection> projection;  ///< What was applied to both, if they were geographic.
};

/// Checks and projects, as Surface does for points in memory.
Planar onto_plane(Cloud cloud, Options options);

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#pragma once

#include "filter/surface/tiles.hpp"

namespace nlpum::plugin {

/// The points of the cloud that are seen from above.
Cloud top_of(Cloud cloud, std::vector<Site> sites, int threads);

}  // namespace nlpum::plugin

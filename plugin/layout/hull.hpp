// SPDX-License-Identifier: MIT
#pragma once

#include "cloud/cloud.hpp"

namespace nlpum::plugin {

/// A closed, anticlockwise ring. There must be a point.
Line convex_hull(const Cloud& cloud);

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#pragma once

#include <functional>
#include <vector>

#include "index/point_tree.hpp"

namespace nlpum::adaptive {

/// If the chosen points all lie along one line, as on a dense track, the nearest point on each side
/// of it joins them, however far away. The last ones make room, so that `most` are left.
void add_flanks(const PointTree& tree, const Disc& disc, std::size_t most,
                std::vector<const Point*>& chosen,
                const std::function<bool(const Point&)>& may_use);

}  // namespace nlpum::adaptive

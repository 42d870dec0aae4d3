// SPDX-License-Identifier: MIT
#pragma once

#include <functional>
#include <vector>

#include "index/point_tree.hpp"

namespace nlpum::adaptive {

/// If the chosen points all lie along one line, as on a dense track, this adds the nearest point on
/// each side of the line, however far away it is. The last chosen points are dropped if there would
/// be more than `most`.
void add_cross_track_points(const PointTree& tree, const Disc& disc, std::size_t most,
                            std::vector<const Point*>& chosen,
                            const std::function<bool(const Point&)>& may_use);

}  // namespace nlpum::adaptive

// SPDX-License-Identifier: MIT
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "cloud/part.hpp"
#include "filter/point_filter.hpp"
#include "workspace/workspace.hpp"

namespace nlpum::plugin {

/// Has the workspace's executor read the sources, large ones in splits, as `filter` would. `keep`
/// gets each band's parts in order, and `close` the counts of each source. `filter` is told of
/// every CRS.
void read_on_workers(Workspace& workspace, const ReadJob& pattern,
                     const std::vector<std::string>& paths, PointFilter& filter,
                     const std::function<void(std::size_t, std::vector<Part>)>& keep,
                     const std::function<void(std::size_t, std::vector<FilterStats>)>& close);

}  // namespace nlpum::plugin

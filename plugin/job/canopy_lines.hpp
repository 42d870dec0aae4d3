// SPDX-License-Identifier: MIT
#pragma once

#include "job/layer_job.hpp"

namespace nlpum::plugin {

/// Both jobs come with all the breaklines. The top keeps the stretches that nothing stands over,
/// and the ground those that do not run above it, as an eave does.
void share_breaklines(LayerJob& top, LayerJob& ground, const Axes& axes);

}  // namespace nlpum::plugin

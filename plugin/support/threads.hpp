// SPDX-License-Identifier: MIT
#pragma once

#include <omp.h>

namespace nlpum::plugin {

/// 0 leaves the count to OpenMP.
inline int team_size(int threads) { return threads > 0 ? threads : omp_get_max_threads(); }

}  // namespace nlpum::plugin

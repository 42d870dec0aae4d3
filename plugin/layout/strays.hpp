// SPDX-License-Identifier: MIT
#pragma once

#include "cloud/cloud.hpp"

namespace nlpum::plugin {

/// Warns if a few points, such as a lost GPS fix at 0, 0, make the extent many times too large.
void warn_of_strays(const Cloud& cloud);

}  // namespace nlpum::plugin

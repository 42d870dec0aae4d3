// SPDX-License-Identifier: MIT
#pragma once

#include "options/request.hpp"

namespace nlpum::plugin {

/// Throws if the request cannot be met by a job that has bands for each date or column. Only the
/// source shows whether a job is one, unless -by is given.
void check_groups(const Request& request);

}  // namespace nlpum::plugin

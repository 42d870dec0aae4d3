// SPDX-License-Identifier: MIT
#pragma once

#include "options/request.hpp"

namespace nlpum::plugin {

/// Settings of the whole process, which only a program may make: those of malloc and GDAL's cache.
void fit_process_to_cap(const Request& request);

}  // namespace nlpum::plugin

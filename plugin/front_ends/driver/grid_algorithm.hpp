// SPDX-License-Identifier: MIT
#pragma once

namespace nlpum::driver {

/// Adds `gdal vector grid nlpum`. It does nothing before GDAL 3.11, which brought that program.
void declare_grid_algorithm();

}  // namespace nlpum::driver

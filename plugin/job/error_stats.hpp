// SPDX-License-Identifier: MIT
#pragma once

#include <cstddef>
#include <functional>

namespace nlpum::plugin {

/// Of some residuals, in z units.
struct ErrorStats {
  std::size_t points = 0;
  double rmse = 0;
  double mean_error = 0;     ///< The mean of the absolute values.
  double bias = 0;           ///< The mean: positive if the surface is too low.
  double percentile_95 = 0;  ///< Of the absolute values, by nearest rank.
};

/// Calls its argument with each residual. There must be one at least.
using ResidualScan = std::function<void(const std::function<void(double)>&)>;

/// Holds none of the residuals, and does not depend on their order.
ErrorStats error_stats(const ResidualScan& scan);

}  // namespace nlpum::plugin

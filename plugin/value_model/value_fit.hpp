// SPDX-License-Identifier: MIT
#pragma once

#include <vector>

#include "cloud/cloud.hpp"
#include "value_model/value_model.hpp"
#include "value_model/value_source.hpp"
#include "value_model/value_stats.hpp"

namespace nlpum::plugin {

struct ValueFit {
  ValueModel model;
  ValueStats stats;
  /// What is to be gridded in place of the values, point for point: the residuals, or the cosines
  /// and the sines. Empty if the model is plain.
  std::vector<Cloud> parts;
  Options options;  ///< For the parts, in their units.

  /// Uses up the parts. Returns the model of the first, and gives `model` that of the sines.
  Model grid_parts();
};

/// Learns the model of one layer's values. The points where a covariate is missing leave the cloud,
/// with a warning. Values that pile up at 0 may change `options` and `limits`.
ValueFit fit_values(const ValueSource& source, const std::string& layer, Cloud& cloud,
                    Options& options, Limits& limits);

}  // namespace nlpum::plugin

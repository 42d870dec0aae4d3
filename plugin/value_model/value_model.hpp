// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
#include <tuple>
#include <vector>

#include "model/model.hpp"
#include "value_model/covariate.hpp"
#include "values/scale.hpp"
#include "values/trend.hpp"

namespace nlpum::plugin {

/// How a layer's values follow from what was gridded in their place. It can be sent to workers.
struct ValueModel {
  values::Scale scale = values::Scale::kLinear;
  values::Trend trend;
  std::vector<Covariate> covariates;  ///< One for each term of the trend.
  bool has_own_values = false;  ///< Whether the points brought their own values of any of those.
  double step = 0;              ///< Slopes are differences over this.
  bool geographic = false;
  std::optional<double> period;
  std::optional<Model> sines;  ///< Of directions, whose heights are the cosines.

  /// Whether the values themselves were gridded.
  [[nodiscard]] bool is_plain() const {
    return scale == values::Scale::kLinear && trend.terms.empty() && !period;
  }

  /// The surface of the values, from that of what was gridded.
  [[nodiscard]] Surface apply(const Surface& gridded, int threads) const;

  auto fields() {
    return std::tie(scale, trend, covariates, has_own_values, step, geographic, period, sines);
  }
};

}  // namespace nlpum::plugin

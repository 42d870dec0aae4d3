// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
#include <span>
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
  double cell_size = 0;
  bool geographic = false;
  std::optional<double> period;
  std::optional<Model> sines;  ///< Of directions, whose heights are the cosines.

  /// Whether the values themselves were gridded.
  [[nodiscard]] bool is_plain() const {
    return scale == values::Scale::kLinear && trend.terms.empty() && !period;
  }

  /// The surface of the values, from that of what was gridded.
  [[nodiscard]] Surface apply(const Surface& gridded, int threads) const;

  /// What is predicted at a point with this value, from its own parts that were gridded and the
  /// predictions of those. A direction comes within half a period of the value.
  [[nodiscard]] double predicted(double value, std::span<const double> parts,
                                 std::span<const double> predictions) const;

  auto fields() {
    return std::tie(scale, trend, covariates, has_own_values, cell_size, geographic, period, sines);
  }
};

/// A step that gives a batch new values, and new noise unless that is empty.
struct SetValues {
  std::vector<double> values;
  std::vector<double> noise{};

  Done operator()(PointBatch& batch, int /*threads*/) const {
    for (std::size_t i = 0; i < values.size(); ++i) batch.points[i].z = values[i];
    if (!noise.empty()) batch.noise = noise;
    return {};
  }
};

}  // namespace nlpum::plugin

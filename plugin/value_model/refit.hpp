// SPDX-License-Identifier: MIT
#pragma once

#include <vector>

#include "model/cross_validation.hpp"
#include "value_model/value_fit.hpp"

namespace nlpum::plugin {

/// Models a layer's values again for validation, with the covariates that the layer uses.
class ValueRefit {
 public:
  /// `options` are those that fit_values() left.
  ValueRefit(const ValueSource& source, const ValueModel& model, Options options);

  /// Learns the slopes anew, since a point that had a say in them would be predicted too well. The
  /// predictor uses the points' own covariates, and turns a direction to within half a period of
  /// the point's. It must not outlive this.
  CrossValidation::Predictor operator()(Cloud rest) const;

  /// As find_outlier_indices(), in what is gridded in place of the values.
  [[nodiscard]] std::vector<std::vector<std::size_t>> outliers_in(Cloud cloud) const;

 private:
  /// Its parts hold the cloud itself if the model is plain.
  [[nodiscard]] ValueFit fit(Cloud cloud) const;

  ValueSource source_;
  Options options_;
};

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#pragma once

#include <cmath>

namespace nlpum::paper {

/// The mean of patches at one position, weighted by phi / (epsilon + I)^t.
///
/// That power overflows for a large t, so weights are kept relative to the smoothest patch so far.
class Blend {
 public:
  /// `roughness` is t log(epsilon + I), and phi is above 0.
  void add(double value, double phi, double roughness) {
    if (weights_ == 0) {
      least_roughness_ = roughness;
    } else if (roughness < least_roughness_) {
      const double shrink = std::exp(roughness - least_roughness_);
      sum_ *= shrink;
      weights_ *= shrink;
      least_roughness_ = roughness;
    }
    const double weight = phi * std::exp(least_roughness_ - roughness);
    sum_ += weight * value;
    weights_ += weight;
  }

  /// Records a disc whose phi is above the threshold.
  void vote(bool contaminated) { (contaminated ? any_contaminated_ : any_clean_) = true; }

  [[nodiscard]] bool at_discontinuity() const { return any_contaminated_ && !any_clean_; }
  [[nodiscard]] double mean() const { return sum_ / weights_; }

 private:
  double sum_ = 0;
  double weights_ = 0;
  double least_roughness_ = 0;
  bool any_contaminated_ = false;
  bool any_clean_ = false;
};

}  // namespace nlpum::paper

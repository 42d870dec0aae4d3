// SPDX-License-Identifier: MIT
#include "values/regression.hpp"

#include <limits>

namespace nlpum::values {

void Regression::add(std::span<const double> row, double observed) {
  used_.clear();
  for (std::size_t i = 0; i < row.size(); ++i) {
    if (row[i] == 0) continue;
    used_.push_back(i);
    for (const std::size_t j : used_) normal_(i, j) += row[i] * row[j];
    right_[i] += row[i] * observed;
  }
  squares_ += observed * observed;
  ++count_;
}

Regression::Solution::Solution(const Regression& regression, std::span<const double> priors)
    : spreads_(priors.size()),
      factor_(regression.normal_),
      reduced_(regression.right_),
      count_(static_cast<double>(regression.count_)) {
  for (std::size_t i = 0; i < priors.size(); ++i) {
    spreads_[i] = std::sqrt(priors[i]);
    for (std::size_t j = 0; j <= i; ++j) factor_(i, j) *= spreads_[i] * spreads_[j];
    factor_(i, i) += 1;
    reduced_[i] *= spreads_[i];
  }
  factor_.factor();
  // A smaller share of the squares is only rounding.
  constexpr double kLeastUnexplained = 1e-13;
  unexplained_ =
      std::max({regression.squares_ - factor_.forward(reduced_),
                kLeastUnexplained * regression.squares_, std::numeric_limits<double>::min()});
}

double Regression::Solution::deviance() const {
  double deviance = count_ * std::log(unexplained_);
  for (std::size_t i = 0; i < spreads_.size(); ++i) deviance += 2 * std::log(factor_(i, i));
  return deviance;
}

std::vector<double> Regression::Solution::coefficients() const {
  std::vector<double> coefficients = reduced_;
  factor_.backward(coefficients);
  for (std::size_t i = 0; i < spreads_.size(); ++i) coefficients[i] *= spreads_[i];
  return coefficients;
}

double Regression::Solution::variance_of_sum(std::vector<double> weights) const {
  for (std::size_t i = 0; i < spreads_.size(); ++i) weights[i] *= spreads_[i];
  return factor_.forward(weights) * unexplained_ / count_;
}

}  // namespace nlpum::values

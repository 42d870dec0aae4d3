// SPDX-License-Identifier: MIT
#pragma once

#include <span>
#include <vector>

#include "values/cholesky.hpp"

namespace nlpum::values {

/// Least squares, in which each coefficient has a normal prior about 0. A prior is a variance, in
/// units of the observations' own unknown variance; 0 holds its coefficient at 0.
class Regression {
 public:
  explicit Regression(std::size_t columns) : normal_(columns), right_(columns) {}

  /// Columns that are 0 cost little.
  void add(std::span<const double> row, double observed);

  [[nodiscard]] double sum_of_squares(std::size_t column) const { return normal_(column, column); }

  class Solution {
   public:
    Solution(const Regression& regression, std::span<const double> priors);

    /// Minus twice the log of the marginal likelihood, but for a constant.
    [[nodiscard]] double deviance() const;
    [[nodiscard]] std::vector<double> coefficients() const;
    /// The posterior variance of a weighted sum of the coefficients.
    [[nodiscard]] double variance_of_sum(std::vector<double> weights) const;

   private:
    std::vector<double> spreads_;  ///< The roots of the priors.
    Cholesky factor_;
    std::vector<double> reduced_;
    double count_;
    double unexplained_;
  };

 private:
  Cholesky normal_;
  std::vector<double> right_;
  double squares_ = 0;
  std::size_t count_ = 0;
  std::vector<std::size_t> used_;  ///< Scratch for add().
};

}  // namespace nlpum::values

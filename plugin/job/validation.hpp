// SPDX-License-Identifier: MIT
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "job/scene.hpp"

namespace nlpum::plugin {

/// A point, and what the other points predict there.
struct Residual {
  Point point;
  double predicted = 0;
  bool is_outlier = false;

  [[nodiscard]] double value() const { return point.z - predicted; }
};

/// Of the residuals of the points that were gridded, in z units.
struct ErrorStats {
  std::size_t points = 0;
  double rmse = 0;
  double mean_error = 0;     ///< The mean of the absolute values.
  double bias = 0;           ///< The mean: positive if the surface is too low.
  double percentile_95 = 0;  ///< Of the absolute values, by nearest rank.
};

/// Predicts each point of a scene from the others.
class Validation {
 public:
  using Use = std::function<void(const Residual&)>;

  /// The scene must be fitted, keep its cloud, and outlive this. Throws if it has one position.
  Validation(const Request& request, const Scene& scene);

  [[nodiscard]] const ErrorStats& figures() const { return figures_; }

  /// Every point in the sources' order, rejected ones too. Outliers are marked under -residuals.
  void for_each(const Use& use) const;

 private:
  void for_each_gridded(const Use& use) const;
  [[nodiscard]] ErrorStats work_out_figures() const;

  const Scene& scene_;
  Cloud predictions_;
  std::vector<std::vector<std::size_t>> blunders_;  ///< In each batch.
  std::vector<Point> rejected_;                     ///< With the surface's value for z.
  ErrorStats figures_;
};

/// One line for the terminal.
std::string describe(const ErrorStats& figures);

}  // namespace nlpum::plugin

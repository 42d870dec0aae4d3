// SPDX-License-Identifier: MIT
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "job/layer_job.hpp"
#include "write/residual_file.hpp"

namespace nlpum::plugin {

/// Of the residuals of the points that were gridded, in z units.
struct ErrorStats {
  std::size_t points = 0;
  double rmse = 0;
  double mean_error = 0;     ///< The mean of the absolute values.
  double bias = 0;           ///< The mean: positive if the surface is too low.
  double percentile_95 = 0;  ///< Of the absolute values, by nearest rank.
};

/// Predicts each point of a layer from the others.
class Validation {
 public:
  using Use = std::function<void(const Residual&)>;

  /// The layer must have kept its points, and must outlive this. Throws if it has one position.
  Validation(const FittedLayer& layer, bool mark_outliers);

  [[nodiscard]] const ErrorStats& errors() const { return errors_; }

  /// Every point in the sources' order, rejected ones too.
  void for_each(const Use& use) const;

 private:
  void for_each_gridded(const Use& use) const;
  [[nodiscard]] ErrorStats summarise() const;

  const LayerJob& job_;
  Cloud predictions_;
  std::vector<std::vector<std::size_t>> outliers_;  ///< In each batch.
  std::vector<Point> rejected_;                     ///< With the surface's value for z.
  ErrorStats errors_;
};

/// One line for the terminal.
std::string describe(const ErrorStats& errors);

}  // namespace nlpum::plugin

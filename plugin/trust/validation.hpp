// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "job/job.hpp"

namespace nlpum::plugin {

/// A point, and what the other points predict there.
struct Residual {
  Point point;
  double predicted = 0;
  bool is_outlier = false;

  [[nodiscard]] double value() const { return point.z - predicted; }
};

/// Of the residuals of the points that were gridded, in z units.
struct Figures {
  std::size_t points = 0;
  double rmse = 0;
  double mean_error = 0;     ///< The mean of the absolute values.
  double bias = 0;           ///< The mean: positive if the surface is too low.
  double percentile_95 = 0;  ///< Of the absolute values, by nearest rank.
};

struct Validation {
  Figures figures;
  /// Every point in the sources' order, rejected ones too. Empty without -residuals.
  std::vector<Residual> residuals;
};

/// Predicts each point from the others. Throws if there is only one position.
Validation validate(const Request& request, const Scene& scene);

/// One line for the terminal.
std::string describe(const Figures& figures);

}  // namespace nlpum::plugin

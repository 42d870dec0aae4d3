// SPDX-License-Identifier: MIT
#pragma once

#include <span>
#include <string>
#include <vector>

#include "layout/layout.hpp"
#include "options/request.hpp"
#include "value_model/covariate.hpp"
#include "value_model/own_values.hpp"
#include "values/trend.hpp"

namespace nlpum::plugin {

/// What all the layers of a job share to model their values. Threads may use it at once.
struct ValueSource {
  /// Opens the covariates. `job` is how the sources at `paths` were read; points in memory have no
  /// paths.
  ValueSource(const Request& request, const Layout& layout, const std::vector<std::string>& paths,
              const ReadJob& job);

  /// The value of one covariate at each point: its own if it has one, or else the raster's, or NaN.
  [[nodiscard]] std::vector<double> covariate_at(std::size_t number,
                                                 std::span<const Point> points) const;

  /// The trend at each point, from covariate_at().
  [[nodiscard]] std::vector<double> trend_at(const values::Trend& trend,
                                             std::span<const Point> points) const;

  ValueOptions options;
  std::string name;          ///< Of the points, for messages.
  bool heeds_zeros = false;  ///< Whether values that pile up at 0 are treated as such.
  std::vector<Covariate> covariates;
  std::vector<OwnValues> own;  ///< Of the first covariates.
  /// For each covariate, the cells in which it has no value. Counted only for a raster that is
  /// written whole.
  std::vector<std::size_t> blank_cells;
};

}  // namespace nlpum::plugin

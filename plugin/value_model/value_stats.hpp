// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/extent.hpp"
#include "values/scale.hpp"

namespace nlpum::plugin {

/// What was learnt of one covariate. Slopes are on the scale that was gridded.
struct CovariateStats {
  std::string path;
  std::string field{};  ///< That of -covariate_field, or empty.
  bool is_used = false;
  double slope = 0;                      ///< The mean over the points.
  adaptive::Range slopes{0, 0};          ///< From point to point.
  std::size_t points_without_value = 0;  ///< They are left out if it is used.
  std::size_t points_without_field = 0;  ///< They take the raster's value.
  std::optional<std::size_t> blank_cells{};
};

/// How one layer's values were modelled, for the summary and the report.
struct ValueStats {
  values::Scale scale = values::Scale::kLinear;
  bool has_floor = false;  ///< Whether the values pile up at 0, and so no cell is below it.
  bool are_showers = false;
  std::vector<CovariateStats> covariates{};
  std::size_t left_out = 0;  ///< Points where a covariate that is used has no value.
};

/// As the key takes it.
std::string transform_name(values::Scale scale);

/// The lines for the summary. There are none for plain values.
std::vector<std::string> describe(const ValueStats& stats);

}  // namespace nlpum::plugin

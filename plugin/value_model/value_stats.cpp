// SPDX-License-Identifier: MIT
#include "value_model/value_stats.hpp"

#include <cpl_string.h>

namespace nlpum::plugin {
namespace {

std::string covariate_line(const CovariateStats& stats) {
  std::string line = "covariate " + stats.path + ": ";
  if (stats.is_used) {
    const std::string low = CPLSPrintf("%.3g", stats.slopes.low);
    const std::string high = CPLSPrintf("%.3g", stats.slopes.high);
    line += CPLSPrintf("slope %.3g", stats.slope);
    if (low != high) line += ", from " + low + " to " + high;
  } else {
    line += "explains nothing, and is ignored";
  }
  const auto add = [&](const std::string& what, std::size_t count) {
    if (count > 0) line += "; " + what + ": " + std::to_string(count);
  };
  add("points with no " + stats.field, stats.points_without_field);
  add("points where it has no value", stats.points_without_value);
  add("cells where it has no value", stats.blank_cells.value_or(0));
  return line;
}

}  // namespace

std::string transform_name(values::Scale scale) {
  if (scale == values::Scale::kLinear) return "none";
  return scale == values::Scale::kLog ? "log" : "sqrt";
}

std::vector<std::string> describe(const ValueStats& stats) {
  std::vector<std::string> lines;
  if (stats.scale != values::Scale::kLinear)
    lines.push_back("gridded the " + transform_name(stats.scale) + " of the values");
  if (stats.has_floor) {
    lines.push_back(std::string("the values pile up at 0, so no cell is below it") +
                    (stats.are_showers ? ", and they are too patchy to show cliffs" : "") +
                    "; transform=none turns this off");
  }
  for (const CovariateStats& covariate : stats.covariates)
    lines.push_back(covariate_line(covariate));
  return lines;
}

}  // namespace nlpum::plugin

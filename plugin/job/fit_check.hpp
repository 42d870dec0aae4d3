// SPDX-License-Identifier: MIT
// Tells the user how closely the surface keeps to the points that it was made from.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cloud/cloud.hpp"
#include "nlpum/surface.hpp"
#include "value_model/value_model.hpp"

namespace nlpum::plugin {

struct CheckedPoint {
  Point point;
  double noise = 0;  ///< The standard deviation that it came with, or 0.
};

struct CheckedPoints {
  std::vector<CheckedPoint> points;
  std::size_t typical = 0;  ///< So many at the front are a fair sample. The rest stand out.
  double relief = 0;        ///< The range of all heights.
};

/// All the points of a small cloud. Checking a large one would take as long as gridding it, so it
/// gives a sample, and the points that stand out most from those round them.
CheckedPoints choose_checked_points(const Cloud& cloud);

struct FitCheck {
  std::size_t points = 0;
  bool is_complete = true;  ///< Whether every point was checked.
  /// The median standard deviation that the surface allows for. Only the default method has one.
  std::optional<double> noise;
  double largest_miss = 0;  ///< The point's height less the surface, as a residual is.
  Point missed;
  /// Names the largest miss that neither the noise nor a cliff explains, or is empty.
  std::string warning{};
};

FitCheck check_fit(const Surface& surface, const Options& options, const CheckedPoints& checked);

/// As that, for a surface that was gridded in place of the values. It passes over the points where
/// a covariate has no value, and gives nothing if that is all of them.
std::optional<FitCheck> check_fit(const ValueModel& values, const Surface& gridded,
                                  const Options& options, const CheckedPoints& checked);

/// A line for the summary.
std::string describe(const FitCheck& check);

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#pragma once

#include <span>
#include <tuple>
#include <vector>

#include "nlpum/surface.hpp"

namespace nlpum::test {

// Tags that run one templated test case for each method.
struct Adaptive {
  static constexpr Options kOptions{.method = Method::kAdaptive};
};
struct Paper {
  static constexpr Options kOptions{.method = Method::kPaper};
};
using Methods = std::tuple<Adaptive, Paper>;

/// A north-up grid on the unit square, widened by `margin` on every side.
Grid unit_grid(int columns, int rows, double margin = 0);

/// The surface at the points' positions.
std::vector<double> values_at(const Surface& surface, std::span<const Point> points);

// These return infinity if a value is not finite, so that no bound on them can pass by accident.

double largest_difference(std::span<const double> a, std::span<const double> b);
/// The largest distance from the surface to a point's z.
double largest_error(const Surface& surface, std::span<const Point> truth);
/// How far the values leave [low, high].
double largest_excess(std::span<const double> values, double low, double high);

}  // namespace nlpum::test

// SPDX-License-Identifier: MIT
#include "trust/validation.hpp"

#include <cpl_string.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "nlpum/outliers.hpp"
#include "nlpum/surface.hpp"

namespace nlpum::plugin {
namespace {

/// Bounded as the cells are.
std::vector<double> values_at(const Surface& surface, const std::vector<Point>& points,
                              const Limits& limits) {
  std::vector<double> x(points.size());
  std::vector<double> y(points.size());
  std::ranges::transform(points, x.begin(), &Point::x);
  std::ranges::transform(points, y.begin(), &Point::y);
  std::vector<double> values = surface.evaluate(x, y);
  for (double& value : values) {
    value = std::max(value, limits.min.value_or(value));
    value = std::min(value, limits.max.value_or(value));
  }
  return values;
}

Figures figures_of(const std::vector<Point>& points, const std::vector<double>& predicted) {
  const auto count = static_cast<double>(points.size());
  Figures figures{points.size()};
  std::vector<double> sizes(points.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    const double residual = points[i].z - predicted[i];
    sizes[i] = std::abs(residual);
    figures.rmse = std::hypot(figures.rmse, residual);  // Squares could overflow.
    figures.mean_error += sizes[i] / count;
    figures.bias += residual / count;
  }
  figures.rmse /= std::sqrt(count);
  const auto rank = sizes.begin() + static_cast<std::ptrdiff_t>((95 * sizes.size() - 1) / 100);
  std::ranges::nth_element(sizes, rank);
  figures.percentile_95 = *rank;
  return figures;
}

}  // namespace

Validation validate(const Request& request, const Scene& scene) {
  const std::vector<Point>& points = scene.points;
  const auto is_at_first = [&](const Point& p) { return p.x == points[0].x && p.y == points[0].y; };
  if (std::ranges::all_of(points, is_at_first)) {
    throw std::invalid_argument("-validate and -residuals need points at two positions or more");
  }
  const Surface surface(points, scene.options);
  const std::vector<double> predicted =
      values_at(surface.field(Quantity::kLeftOut), points, request.limits);
  Validation validation{figures_of(points, predicted), {}};
  if (request.residuals.empty()) return validation;

  const std::vector<bool> is_marked = request.reject_outliers
                                          ? std::vector<bool>(points.size())
                                          : find_outliers(points, scene.options);
  // A rejected point is no part of the surface, so the surface itself predicts it.
  std::vector<Point> rejected(scene.outliers.size());
  std::ranges::transform(scene.outliers, rejected.begin(), &Outlier::point);
  const std::vector<double> instead = values_at(surface, rejected, request.limits);

  const std::size_t total = points.size() + rejected.size();
  validation.residuals.reserve(total);
  for (std::size_t place = 0, passed = 0; place < total; ++place) {
    if (passed < rejected.size() && scene.outliers[passed].place == place) {
      validation.residuals.push_back({rejected[passed], instead[passed], true});
      ++passed;
    } else {
      const std::size_t i = place - passed;
      validation.residuals.push_back({points[i], predicted[i], is_marked[i]});
    }
  }
  return validation;
}

std::string describe(const Figures& figures) {
  return "leave-one-out, " + std::to_string(figures.points) + " points: " +
         CPLSPrintf("RMSE %.4g, mean error %.4g, bias %.4g, 95th percentile %.4g", figures.rmse,
                    figures.mean_error, figures.bias, figures.percentile_95);
}

}  // namespace nlpum::plugin

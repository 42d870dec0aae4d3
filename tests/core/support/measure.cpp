// SPDX-License-Identifier: MIT
#include "support/measure.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>

namespace nlpum::test {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

std::vector<double> column(std::span<const Point> points, double Point::*member) {
  std::vector<double> values(points.size());
  std::transform(points.begin(), points.end(), values.begin(),
                 [&](const Point& point) { return point.*member; });
  return values;
}

}  // namespace

Grid unit_grid(int columns, int rows, double margin) {
  const double side = 1 + 2 * margin;
  return {-margin, 1 + margin, side / columns, -side / rows, columns, rows};
}

std::vector<double> values_at(const Surface& surface, std::span<const Point> points) {
  return surface.evaluate(column(points, &Point::x), column(points, &Point::y));
}

double largest_difference(std::span<const double> a, std::span<const double> b) {
  if (a.size() != b.size()) {
    return kInfinity;
  }
  double largest = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    if (!std::isfinite(a[i] - b[i])) {
      return kInfinity;
    }
    largest = std::max(largest, std::abs(a[i] - b[i]));
  }
  return largest;
}

double largest_error(const Surface& surface, std::span<const Point> truth) {
  return largest_difference(values_at(surface, truth), column(truth, &Point::z));
}

double largest_excess(std::span<const double> values, double low, double high) {
  double largest = 0;
  for (const double value : values) {
    if (!std::isfinite(value)) {
      return kInfinity;
    }
    largest = std::max({largest, low - value, value - high});
  }
  return largest;
}

}  // namespace nlpum::test

// SPDX-License-Identifier: MIT
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <vector>

#include "base/extent.hpp"

namespace nlpum::values {

/// The nodes of a quadratic B-spline over a box. Beyond the box, the weights are those of its edge.
struct SlopeLattice {
  struct Share {
    std::size_t node = 0;
    double weight = 0;
  };
  using Shares = std::array<Share, 9>;

  adaptive::Box box;
  int columns = 1;
  int rows = 1;
  bool geographic = false;
  bool is_closed = false;  ///< Whether it goes round the globe and meets itself.

  /// Of about that many square cells.
  static SlopeLattice over(std::span<const Point> points, double cells, bool geographic);

  [[nodiscard]] std::size_t width() const { return is_closed ? columns : columns + 2; }
  [[nodiscard]] std::size_t size() const { return width() * (rows + 2); }
  [[nodiscard]] Point place_of(std::size_t node) const;
  /// The weights sum to 1.
  [[nodiscard]] Shares shares(double x, double y) const;
};

/// What one covariate adds to the values.
struct Term {
  /// A region's departure from the common slope, which turns about the covariate's mean there.
  struct Region {
    double mean = 0;
    double departure = 0;
    double variance = 0;  ///< Of the region's whole slope.
  };

  /// A departure from the common slope over one range of the covariate, as under an inversion.
  struct Bend {
    adaptive::Range range;
    double departure = 0;

    [[nodiscard]] double run(double value) const {
      return std::clamp(value, range.low, range.high) - range.low;
    }
  };

  std::size_t covariate = 0;  ///< Its number among those that were offered.
  double mean = 0;
  double slope = 0;
  std::array<Bend, 4> bends{};  ///< Between the quartiles of the points.
  std::vector<Region> regions;  ///< One for each node of the lattice.
};

/// The part of the values that covariates explain.
struct Trend {
  SlopeLattice lattice;
  std::vector<Term> terms;

  /// `covariates` has a value for each term.
  [[nodiscard]] double at(double x, double y, std::span<const double> covariates) const;
  /// What the slopes' errors add to the variance of a prediction.
  [[nodiscard]] double variance(double x, double y, std::span<const double> covariates) const;
  [[nodiscard]] double slope_at(const Term& term, double x, double y, double covariate) const;
};

}  // namespace nlpum::values

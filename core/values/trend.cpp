// SPDX-License-Identifier: MIT
#include "values/trend.hpp"

#include <numbers>

namespace nlpum::values {
namespace {

constexpr double kFullTurn = 360;

/// The first of three nodes along one axis, and their weights.
struct SplineSpan {
  SplineSpan(double at, const adaptive::Range& range, int cells) {
    const double length = range.length();
    const double place = length > 0 ? std::clamp((at - range.low) / length, 0.0, 1.0) * cells : 0;
    first = std::min(static_cast<int>(place), cells - 1);
    const double t = place - static_cast<double>(first);
    weights = {(1 - t) * (1 - t) / 2, 0.5 + t * (1 - t), t * t / 2};
  }

  std::size_t first;
  std::array<double, 3> weights{};
};

}  // namespace

SlopeLattice SlopeLattice::over(std::span<const Point> points, double cells, bool geographic) {
  SlopeLattice lattice{.box = adaptive::measure(points, 1).box, .geographic = geographic};
  auto& [x, y] = lattice.box;
  const double narrowing = geographic ? std::cos(y.middle() * std::numbers::pi / 180) : 1;
  if (geographic && x.length() > kFullTurn / 2) {
    x = {x.middle() - kFullTurn / 2, x.middle() + kFullTurn / 2};
    lattice.is_closed = true;
  }
  const auto count = [&](double along, double across) {
    const double most = std::max(cells, 1.0);
    const double wanted = across > 0 ? std::sqrt(cells * along / across) : most;
    return static_cast<int>(std::ceil(std::clamp(wanted, 1.0, most)));
  };
  lattice.columns = count(x.length() * narrowing, y.length());
  lattice.rows = count(y.length(), x.length() * narrowing);
  return lattice;
}

Point SlopeLattice::place_of(std::size_t node) const {
  const auto along = [](const adaptive::Range& range, std::size_t index, int cells) {
    return range.low + range.length() * (static_cast<double>(index) - 0.5) / cells;
  };
  return {along(box.x, node % width(), columns), along(box.y, node / width(), rows)};
}

SlopeLattice::Shares SlopeLattice::shares(double x, double y) const {
  if (geographic) x -= kFullTurn * std::round((x - box.x.middle()) / kFullTurn);
  const SplineSpan across(x, box.x, columns);
  const SplineSpan down(y, box.y, rows);
  Shares shares;
  for (std::size_t i = 0; i < 3; ++i) {
    const std::size_t column = is_closed ? (across.first + i) % width() : across.first + i;
    for (std::size_t j = 0; j < 3; ++j)
      shares[3 * i + j] = {(down.first + j) * width() + column,
                           across.weights[i] * down.weights[j]};
  }
  return shares;
}

double Trend::at(double x, double y, std::span<const double> covariates) const {
  if (terms.empty()) return 0;
  const SlopeLattice::Shares shares = lattice.shares(x, y);
  double sum = 0;
  for (std::size_t k = 0; k < terms.size(); ++k) {
    sum += terms[k].slope * (covariates[k] - terms[k].mean);
    for (const Term::Bend& bend : terms[k].bends) sum += bend.departure * bend.run(covariates[k]);
    for (const auto& [node, weight] : shares) {
      const Term::Region& region = terms[k].regions[node];
      sum += weight * region.departure * (covariates[k] - region.mean);
    }
  }
  return sum;
}

double Trend::variance(double x, double y, std::span<const double> covariates) const {
  if (terms.empty()) return 0;
  const SlopeLattice::Shares shares = lattice.shares(x, y);
  double sum = 0;
  for (std::size_t k = 0; k < terms.size(); ++k) {
    // A wrong slope does no harm at the covariate's usual value, where the points correct it.
    double usual = 0;
    double of_slope = 0;
    for (const auto& [node, weight] : shares) {
      usual += weight * terms[k].regions[node].mean;
      of_slope += weight * terms[k].regions[node].variance;
    }
    sum += of_slope * adaptive::square(covariates[k] - usual);
  }
  return sum;
}

double Trend::slope_at(const Term& term, double x, double y, double covariate) const {
  double slope = term.slope;
  const auto bend = std::ranges::find_if(term.bends, [&](const Term::Bend& one) {
    return one.range.length() > 0 && one.range.nearest(covariate) == 0;
  });
  if (bend != term.bends.end()) slope += bend->departure;
  for (const auto& [node, weight] : lattice.shares(x, y))
    slope += weight * term.regions[node].departure;
  return slope;
}

}  // namespace nlpum::values

// SPDX-License-Identifier: MIT
#include "values/contrasts.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "values/cholesky.hpp"
#include "values/neighbours.hpp"

namespace nlpum::values {
namespace {

/// Farther points are screened by these, and would add little.
constexpr std::size_t kConditioningPoints = 10;
/// A variogram is nugget + distance ^ power, with distances in units of the points' spacing.
constexpr std::array kVariogramPowers{0.5, 1.0, 1.5, 1.9};
constexpr std::array kVariogramNuggets{1e-3, 0.3, 2.0, 12.0};

/// The median distance from a point to the nearest earlier one.
double spacing_of(std::span<const Place> places, const Contrasts& contrasts) {
  std::vector<double> gaps;
  gaps.reserve(contrasts.members.size());
  for (const std::vector<std::size_t>& members : contrasts.members)
    gaps.push_back(distance_between(places[members.front()], places[members.back()]));
  std::ranges::sort(gaps);
  return gaps[gaps.size() / 2] > 0 ? gaps[gaps.size() / 2] : 1;
}

/// The variogram without its nugget, between each pair of members: (1, 0), (2, 0), (2, 1)...
std::vector<double> pair_variogram(std::span<const Place> places,
                                   std::span<const std::size_t> members, double spacing,
                                   double power) {
  std::vector<double> pairs;
  pairs.reserve(members.size() * members.size() / 2);
  for (std::size_t i = 1; i < members.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      pairs.push_back(
          std::pow(distance_between(places[members[i]], places[members[j]]) / spacing, power));
    }
  }
  return pairs;
}

/// Sets the weights of one contrast, and returns the variance of its prediction. Such a variogram
/// has no covariance, but the differences from the first member have one.
double weigh_members(std::span<const double> pairs, double nugget, std::span<double> weights) {
  const auto between = [&](std::size_t i, std::size_t j) {
    return i == j ? 0 : nugget + pairs[i * (i - 1) / 2 + j];
  };
  const std::size_t size = weights.size() - 1;
  Cholesky covariance(size);
  for (std::size_t i = 1; i <= size; ++i) {
    for (std::size_t j = 1; j <= i; ++j)
      covariance(i - 1, j - 1) = between(i, 0) + between(j, 0) - between(i, j);
  }
  covariance.factor();
  std::ranges::fill(weights, 0);
  weights.back() = 1;
  covariance.backward(weights.subspan(1));
  weights.front() = -std::accumulate(weights.begin(), weights.end(), 0.0);
  return 1 / (weights.back() * weights.back());
}

}  // namespace

std::vector<double> Contrasts::of(std::span<const double> values) const {
  std::vector<double> contrasts(members.size());
  for (std::size_t i = 0; i < members.size(); ++i) {
    // Differences make the contrasts of a constant exactly 0.
    for (std::size_t j = 1; j < members[i].size(); ++j)
      contrasts[i] += weights[i][j] * (values[members[i][j]] - values[members[i][0]]);
  }
  return contrasts;
}

void for_each_variogram(std::span<const Point> points, bool geographic,
                        const std::function<void(const Contrasts&)>& use) {
  const std::vector<Place> places = places_of(points, geographic);
  Contrasts contrasts{earlier_neighbours(places, kConditioningPoints), {}};
  contrasts.members.erase(contrasts.members.begin());
  for (std::size_t i = 0; i < contrasts.members.size(); ++i) {
    contrasts.members[i].push_back(i + 1);
    contrasts.weights.emplace_back(contrasts.members[i].size());
  }
  const double spacing = spacing_of(places, contrasts);
  std::vector<std::vector<double>> pairs(contrasts.members.size());
  for (const double power : kVariogramPowers) {
    for (std::size_t i = 0; i < pairs.size(); ++i)
      pairs[i] = pair_variogram(places, contrasts.members[i], spacing, power);
    for (const double nugget : kVariogramNuggets) {
      contrasts.log_determinant = 0;
      for (std::size_t i = 0; i < pairs.size(); ++i) {
        contrasts.log_determinant +=
            std::log(weigh_members(pairs[i], nugget, contrasts.weights[i]));
      }
      use(contrasts);
    }
  }
}

}  // namespace nlpum::values

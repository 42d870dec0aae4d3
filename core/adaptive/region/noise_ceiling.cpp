// SPDX-License-Identifier: MIT
#include "adaptive/region/noise_ceiling.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "adaptive/region/constants.hpp"
#include "index/merge.hpp"

namespace nlpum::adaptive {
namespace {

/// The point and its three nearest neighbours.
std::array<int, 4> group_round(const Stencil& stencil, int point) {
  std::array<int, kStencilSize> order{};
  std::iota(order.begin(), order.end(), 0);
  // A later point must be clearly nearer, or rounding would choose between gridded points.
  std::ranges::partial_sort(
      order.begin(), order.begin() + 4, order.begin() + stencil.size, {},
      [&](int i) { return stencil.distance_squared(point, i) * (1 + 1.37e-5 * i); });
  return {order[0], order[1], order[2], order[3]};
}

}  // namespace

double noise_ceiling(const Stencil& stencil) {
  std::vector<double> departures;
  for (int point = 0; stencil.freedom() > 0 && point < stencil.size; ++point) {
    const std::array group = group_round(stencil, point);
    const auto place = [&](int k) {
      return Vector{stencil.x[group[k % 4]], stencil.y[group[k % 4]]};
    };
    // These weights give zero for any plane.
    double sum = 0;
    double norm = 0;
    for (int k = 0; k < 4; ++k) {
      const double weight = (k % 2 == 0 ? 1 : -1) * turn(place(k + 1), place(k + 2), place(k + 3));
      sum += weight * stencil.z[group[k]];
      norm += square(weight);
    }
    // Points on a straight line give no weights but rounding errors.
    if (norm > square(1e-4 * distance_squared(place(0), place(3)))) {
      departures.push_back(std::abs(sum) / std::sqrt(norm));
    }
  }
  if (departures.empty()) {
    return HUGE_VAL;
  }
  return kNoiseOverDeparture * upper_median(departures);
}

}  // namespace nlpum::adaptive

// SPDX-License-Identifier: MIT
#include "adaptive/region/noise_ceiling.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "adaptive/region/constants.hpp"
#include "adaptive/stencil/neighbours.hpp"
#include "index/merge.hpp"

namespace nlpum::adaptive {

double noise_ceiling(const Stencil& stencil) {
  const Neighbours nearest = nearest_neighbours(stencil);
  std::vector<double> departures;
  departures.reserve(kStencilSize);
  for (int point = 0; stencil.freedom() > 0 && point < stencil.size; ++point) {
    const std::array group{point, nearest[0][point], nearest[1][point], nearest[2][point]};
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

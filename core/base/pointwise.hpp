// SPDX-License-Identifier: MIT
#pragma once

#include <algorithm>
#include <vector>

#include "base/interpolator.hpp"

namespace nlpum {

/// For a field that gains nothing from a lattice: it need only sample().
class Pointwise : public Interpolator {
 public:
  void fill(std::span<const double> x, std::span<const double> y,
            std::span<double> cells) const final {
    std::vector<Point> row(x.size());
    for (std::size_t j = 0; j < y.size(); ++j) {
      std::ranges::transform(x, row.begin(), [&](double at) { return Point{at, y[j]}; });
      sample(row);
      std::ranges::transform(row, cells.subspan(j * x.size()).begin(), &Point::z);
    }
  }
};

}  // namespace nlpum

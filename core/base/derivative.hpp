// SPDX-License-Identifier: MIT
#pragma once

#include <memory>

#include "base/interpolator.hpp"

namespace nlpum {

/// The slope, aspect or curvature of `heights`, from its values at `step` to each side of a place.
std::shared_ptr<const Interpolator> make_derivative(std::shared_ptr<const Interpolator> heights,
                                                    Quantity quantity, double step);

}  // namespace nlpum

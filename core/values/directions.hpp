// SPDX-License-Identifier: MIT
// Values that come round after a period. They are gridded as the two parts of a unit vector.
#pragma once

#include <cmath>
#include <memory>
#include <numbers>

#include "base/interpolator.hpp"

namespace nlpum::values {

inline double radians_of(double value, double period) {
  return value / period * (2 * std::numbers::pi);
}

/// From 0 to just under the period.
inline double direction_of(double cosine, double sine, double period) {
  return std::fmod((std::atan2(sine, cosine) / (2 * std::numbers::pi) + 1) * period, period);
}

/// The same direction as `value`, within half a period of `near`.
inline double turned_near(double value, double near, double period) {
  return near + std::remainder(value - near, period);
}

/// The direction of the two surfaces' vector. It has an error and a noise, but no other field.
std::shared_ptr<const Interpolator> make_directions(std::shared_ptr<const Interpolator> cosines,
                                                    std::shared_ptr<const Interpolator> sines,
                                                    double period);

}  // namespace nlpum::values

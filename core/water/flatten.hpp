// SPDX-License-Identifier: MIT
#pragma once

#include <memory>

#include "base/interpolator.hpp"
#include "water/waters.hpp"

namespace nlpum::water {

/// The land, with the waters laid into it.
std::shared_ptr<const Interpolator> make_flattened(std::shared_ptr<const Interpolator> land,
                                                   std::shared_ptr<const Waters> waters);

/// The land's error or cliffs, with those of the water in their place where it is wet.
std::shared_ptr<const Interpolator> make_wet_field(std::shared_ptr<const Interpolator> of_land,
                                                   std::shared_ptr<const Waters> waters,
                                                   Quantity quantity);

/// 1 on water, and 0 on land.
std::shared_ptr<const Interpolator> make_mask(std::shared_ptr<const Waters> waters);

}  // namespace nlpum::water

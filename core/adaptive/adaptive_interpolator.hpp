// SPDX-License-Identifier: MIT
#pragma once

#include <memory>
#include <vector>

#include "nlpum/options.hpp"
#include "surface/interpolator.hpp"

namespace nlpum {

/// The default method. Needs at least one point, all finite, and options.threads of at least 1.
std::shared_ptr<const Interpolator> make_adaptive_interpolator(std::vector<Point> points,
                                                               const Options& options);

}  // namespace nlpum

// SPDX-License-Identifier: MIT
#pragma once

#include <memory>
#include <vector>

#include "base/interpolator.hpp"
#include "nlpum/geometry.hpp"
#include "nlpum/options.hpp"

namespace nlpum {

/// NL-PUM as published (arXiv 2501.09381). Expects at least one point, all finite, and valid
/// options.
std::shared_ptr<const Interpolator> make_paper_interpolator(std::vector<Point> points,
                                                            const Options& options);

}  // namespace nlpum

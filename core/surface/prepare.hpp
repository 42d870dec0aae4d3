// SPDX-License-Identifier: MIT
#pragma once

#include <span>

#include "nlpum/options.hpp"
#include "surface/projection.hpp"

namespace nlpum {

struct Prepared {
  Options options;                       ///< With a thread count.
  std::optional<Projection> projection;  ///< What was applied, if x and y are geographic.
};

/// Checks the arguments, and projects what is geographic.
Prepared prepare(std::span<Point> points, Options options);

}  // namespace nlpum

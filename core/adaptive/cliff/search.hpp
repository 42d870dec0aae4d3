// SPDX-License-Identifier: MIT
#pragma once

#include "adaptive/cliff/evidence.hpp"

namespace nlpum::adaptive {

/// Steps of less merit are scaled down, so that a doubtful cliff fades in rather than flickers.
constexpr double kSureMerit = 25;

/// A reading of a stencil as smooth ground and some cliffs.
struct Reading {
  Sides sides;
  Steps steps;          ///< With first estimates of their jumps.
  double rest = 0;      ///< The misfit that is left.
  double cost = 0;      ///< Log-likelihood owed for the cliffs' freedom.
  double merit = 0;     ///< Log-likelihood gained, less the cost.
  bool tapers = false;  ///< Whether `rest` allows for a jump that changes along the cliff.
};

struct SearchLimits {
  double enough;        ///< A misfit that is not worth another cliff.
  double lowest_cliff;  ///< In z units.
};

/// Adds cliffs one by one, and returns the reading of most merit, which may have none.
Reading search_for_cliffs(const Evidence& evidence, const Stencil& stencil,
                          const SearchLimits& limits);

}  // namespace nlpum::adaptive

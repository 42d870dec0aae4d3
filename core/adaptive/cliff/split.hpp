// SPDX-License-Identifier: MIT
#pragma once

#include "adaptive/cliff/evidence.hpp"

namespace nlpum::adaptive {

/// The stencil's points parted into a high and a low side.
struct Split {
  Column sides{};
  double rest = 0;  ///< The misfit that is left.
  double cost = 0;  ///< Log-likelihood owed for the freedom that was taken.
};

/// The best split by a straight line or by height, polished. The search ends early once the misfit
/// is down to `enough`. `heights` are the stencil's, less the steps that `evidence` is given.
Split find_split(const Evidence& evidence, const Stencil& stencil, const Column& heights,
                 double enough);

enum class Moves {
  kAcross,    ///< Points change sides.
  kOntoFace,  ///< They may also stop part-way up, as on a real cliff's face.
};

/// Moves one point at a time, for as long as a move pays for itself.
Split polish(const Evidence& evidence, const Column& sides, Moves moves);

}  // namespace nlpum::adaptive

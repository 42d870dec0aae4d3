// SPDX-License-Identifier: MIT
#pragma once

#include <span>

#include "adaptive/cliff/step_scorer.hpp"

namespace nlpum::adaptive {

/// Ranks the points by a key. Only the order of its values matters.
using Key = std::array<float, kSlots>;
constexpr int kMostKeys = 8;

/// Considers every way to part the points at a value of one of the keys, and returns the step s
/// with the greatest (s'w)^2 / s'Qs. It works in single precision, since polish() judges the step.
Column best_cut(const StepScorer& scorer, std::span<const Key> keys);

}  // namespace nlpum::adaptive

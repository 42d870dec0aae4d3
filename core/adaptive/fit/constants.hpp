// SPDX-License-Identifier: MIT
// The tuned constants of solving, and of estimating anisotropy. Lengths are in disc radii.
#pragma once

namespace nlpum::adaptive {

/// With a smaller nugget, the smooth kernel's systems are too ill-conditioned for floats.
constexpr double kLeastFloatNugget = 4e-3;

/// The structure tensor is summed over this many samples of the fit's gradient. It must be a
/// multiple of 8.
constexpr int kGradientSamples = 24;
/// Detail smaller than this is smoothed out of the gradients.
constexpr double kGradientSmoothing = 0.2;
/// One estimate stretches distances by about this ratio at most.
constexpr double kMostAnisotropy = 5;

}  // namespace nlpum::adaptive

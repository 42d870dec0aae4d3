// SPDX-License-Identifier: MIT
// The tuned constants of estimating anisotropy. Lengths are in disc radii.
#pragma once

namespace nlpum::adaptive {

/// The structure tensor is summed over this many samples of the fit's gradient. It must be a
/// multiple of 8, the widest vector.
constexpr int kGradientSamples = 24;
/// The samples cover a disc of this radius.
constexpr double kGradientReach = 1.1;
/// Detail smaller than this is smoothed out of the gradients.
constexpr double kGradientSmoothing = 0.2;
/// One estimate stretches distances by about this ratio at most.
constexpr double kMostAnisotropy = 5;

}  // namespace nlpum::adaptive

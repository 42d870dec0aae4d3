// SPDX-License-Identifier: MIT
#pragma once

#include <memory>

#include "adaptive/patch_set/patch_set.hpp"
#include "base/interpolator.hpp"

namespace nlpum::adaptive {

/// The leave-one-out prediction: the surface at each position as it would be without the nearest
/// point. The patches are fitted again in full, because the closed-form shortcut would keep the
/// cliffs and anisotropy that the point helped to choose.
std::shared_ptr<const Interpolator> make_left_out_field(std::shared_ptr<const PatchSet> patch_set);

}  // namespace nlpum::adaptive

// SPDX-License-Identifier: MIT
#pragma once

#include <memory>

#include "adaptive/patch_set/patch_set.hpp"
#include "base/interpolator.hpp"

namespace nlpum {

/// The default method.
std::shared_ptr<const Interpolator> make_adaptive_interpolator(
    std::shared_ptr<const adaptive::PatchSet> patch_set);

}  // namespace nlpum

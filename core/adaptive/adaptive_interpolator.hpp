// SPDX-License-Identifier: MIT
#pragma once

#include <memory>

#include "adaptive/patchwork/patchwork.hpp"
#include "base/interpolator.hpp"

namespace nlpum {

/// The default method.
std::shared_ptr<const Interpolator> make_adaptive_interpolator(
    std::shared_ptr<const adaptive::Patchwork> patchwork);

}  // namespace nlpum

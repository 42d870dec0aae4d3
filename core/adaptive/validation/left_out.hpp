// SPDX-License-Identifier: MIT
#pragma once

#include <memory>

#include "adaptive/patchwork/patchwork.hpp"
#include "base/interpolator.hpp"

namespace nlpum::adaptive {

/// The surface at each position as it would be without the nearest point. Its patches are made
/// anew, cliffs and ridges included, since a shortcut would let the point vouch for itself.
std::shared_ptr<const Interpolator> make_left_out_field(std::shared_ptr<const Patchwork> patchwork);

}  // namespace nlpum::adaptive

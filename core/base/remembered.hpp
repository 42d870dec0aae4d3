// SPDX-License-Identifier: MIT
#pragma once

#include <memory>

#include "base/interpolator.hpp"

namespace nlpum {

/// The same values, but a thread that repeats its last question gets the answer for nothing. So the
/// surfaces that are made of one field can share its work.
std::shared_ptr<const Interpolator> make_remembered(std::shared_ptr<const Interpolator> field);

}  // namespace nlpum

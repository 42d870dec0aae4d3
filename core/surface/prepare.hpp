// SPDX-License-Identifier: MIT
#pragma once

#include <span>

#include "nlpum/options.hpp"

namespace nlpum {

/// Checks the arguments, and projects what is geographic. Returns the options, with a thread count.
Options prepare(std::span<Point> points, Options options);

}  // namespace nlpum

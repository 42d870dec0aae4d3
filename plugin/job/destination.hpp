// SPDX-License-Identifier: MIT
#pragma once

#include "options/request.hpp"

namespace nlpum::plugin {

/// Throws if DEST is one of the inputs, or looks like one more source: a shell pattern with no DEST
/// after it puts a file of points in its place.
void protect_inputs(const Request& request);

}  // namespace nlpum::plugin

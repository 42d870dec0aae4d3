// SPDX-License-Identifier: MIT
#pragma once

#include "read/common/reader.hpp"

namespace nlpum::plugin {

/// Reads lines of x, y and z, in parallel and a block at a time.
SourcePoints read_text(const ReadJob& job);

std::unique_ptr<Reader> open_text();

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <vector>

#include "read/common/portion.hpp"

namespace nlpum::plugin {

/// Cuts a text file between records, about every `bytes`. One that is packed, or in UTF-16 or
/// UTF-32, can only be read from its start, and stays whole.
std::vector<InputSplit> split_text(const std::string& path, std::uint64_t bytes);

}  // namespace nlpum::plugin

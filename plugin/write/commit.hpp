// SPDX-License-Identifier: MIT
#pragma once

#include <span>

#include "write/staging.hpp"

namespace nlpum::plugin {

/// Throws if a file that the output has built so far would replace one of `kept`. A .prj file that
/// says the same as the one there is no loss, and is allowed.
void check_commit(const Staging& output, const std::vector<std::string>& kept);

/// Moves the files of all outputs into place, and removes the sidecars of what they replace. If
/// any step fails, all files on disk are put back as they were. None of `kept` is touched.
void commit_together(std::span<const Staging* const> outputs, const std::vector<std::string>& kept);

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#pragma once

#include <string>

#include "read/source.hpp"

namespace nlpum::plugin {

/// Whether the file is named or starts like LAS or LAZ. A pipe is left unread.
bool is_las(const std::string& path);

/// Reads the points that -class and -returns ask for, in parallel and a block at a time. Withheld
/// points are left out, and counted in a note. Throws for LAZ.
PointCloud read_las(const ReadJob& job);

}  // namespace nlpum::plugin

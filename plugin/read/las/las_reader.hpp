// SPDX-License-Identifier: MIT
#pragma once

#include <string>

#include "read/common/reader.hpp"

namespace nlpum::plugin {

/// Whether the file is named or starts like LAS or LAZ. A pipe is left unread.
bool is_las(const std::string& path);

/// Whether -class and -returns let the point through.
bool is_chosen(const LidarAttributes& point, const ReadOptions& options);

/// Reads the points that -class and -returns ask for, in parallel and a block at a time. Withheld
/// points are left out, and counted.
SourcePoints read_las(const ReadJob& job);

/// Null unless is_las().
std::unique_ptr<Reader> open_las(const ReadJob& job);

}  // namespace nlpum::plugin

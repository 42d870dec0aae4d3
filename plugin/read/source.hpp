// SPDX-License-Identifier: MIT
#pragma once

#include "read/common/reader.hpp"

namespace nlpum::plugin {

/// Picks the reader for one source and runs it. Returns the files that it was made of.
std::vector<std::string> read_source(const ReadJob& given);

/// Picks the reader and asks for its plan, which reads no point.
SourcePlan plan_source(const ReadJob& given);

/// Whether the file is in a format that holds nothing but points, such as LAS, PLY or E57.
bool is_point_format(const std::string& path);

/// Whether the source can be read only once, and only by this process.
bool is_pipe(const std::string& path);

/// Whether the name ends as those of text files of points do.
bool has_text_extension(const std::string& path);

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#pragma once

#include <string>

namespace nlpum::plugin {

/// The path that GDAL reads the text from: standard input for "-", the contents of a .gz file, the
/// one text file in a .zip file, and otherwise `path` itself. Throws if a .zip file leaves a
/// choice.
std::string unpacked_path(const std::string& path);

}  // namespace nlpum::plugin

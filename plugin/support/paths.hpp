// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <vector>

namespace nlpum::plugin {

/// Sees through links and relative names. Neither file need exist yet. An empty path names none.
bool is_same_file(const std::string& first, const std::string& second);

/// The file itself, and then the other parts that it may have if it is a shapefile.
std::vector<std::string> parts_of(const std::string& path);

/// For a shapefile that is about to be replaced. Its CRS, encoding and indexes would be taken for
/// the new one's.
void remove_optional_parts(const std::string& path);

/// Throws if `path` names a folder, a device or the like. `role` is its flag, for the message.
void require_regular_file(const std::string& role, const std::string& path);

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
// How the lists and indexes of tiles name their files.
#pragma once

#include <string>

namespace nlpum::plugin {

bool has_lidar_extension(const std::string& path);
/// `mode` is S_IFREG or S_IFDIR.
bool has_mode(const std::string& path, int mode);
/// Asks no server, since a line of text may only look like an address.
bool is_local_file(const std::string& path);
bool is_url(const std::string& name);

/// A relative name starts from the index's folder.
std::string named_in(const std::string& index, std::string name);
/// As named_in(), but a name that is not there may start from the working folder.
std::string listed_in(const std::string& index, const std::string& name);

/// Throws if it is too long.
std::string text_of_index(const std::string& path);

}  // namespace nlpum::plugin

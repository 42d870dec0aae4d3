// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <vector>

namespace nlpum::plugin {

/// Sees through links and relative names. Neither file need exist yet. An empty path names none.
bool is_same_file(const std::string& first, const std::string& second);

/// The file itself, and then the other parts that it may have if it is a shapefile.
std::vector<std::string> parts_of(const std::string& path);

/// The file on disk behind a path: the archive for one such as /vsizip/a.zip/b.csv, and the file in
/// one such as NETCDF:"a.nc":z. Otherwise it is the path itself.
std::string containing_file(const std::string& path);

/// Where a chain of symbolic links ends, whether or not a file is there.
std::string link_target(const std::string& path);

bool file_exists(const std::string& path);

/// Throws if `path` names a folder, a device or the like. `role` is its flag, for the message.
void require_regular_file(const std::string& role, const std::string& path);

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
// The files of -classified say that nlpum wrote them, and from which lidar files. So a later run
// can tell its own output from a user's cloud, and from a tile of its own right.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "read/las/las_file.hpp"

namespace nlpum::plugin {

/// The header's generating software, and the user of the record that lists the origins.
constexpr std::string_view kGeneratingSoftware = "nlpum";
constexpr int kOriginsRecord = 1;

/// The contents of that record, for a file that is made from these.
std::string origins_record(std::span<const std::string> paths);

struct ClassifiedCopy {
  std::string path;
  bool is_redundant = false;  ///< Whether all the files that it was made from are there too.
};

/// Those of the paths that -classified made from others among them. Only local files are looked at.
std::vector<ClassifiedCopy> classified_copies(std::span<const std::string> paths);

/// Whether an existing file is the output of an earlier run, and not one of a series with the
/// sources, as it is when a shell pattern takes the place of a forgotten name.
bool is_earlier_output(const std::string& path, std::span<const std::string> sources);

}  // namespace nlpum::plugin

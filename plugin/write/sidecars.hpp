// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <vector>

namespace nlpum::plugin {

/// The files beside `path` that would be taken for parts of a new file there: the old one's CRS,
/// world file, statistics, overviews and indexes. Those that another dataset uses are left out.
std::vector<std::string> old_sidecars(const std::string& path);

/// The parts of a shapefile that has the same name as `path` but for its extension.
std::vector<std::string> parts_of_namesake(const std::string& path);

/// The files that GDAL reads for a dataset, or none if it cannot open it.
std::vector<std::string> files_of_dataset(const std::string& path);

/// Whether both are .prj files, and say the same.
bool are_equal_prj_files(const std::string& first, const std::string& second);

}  // namespace nlpum::plugin

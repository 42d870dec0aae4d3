// SPDX-License-Identifier: MIT
#include "write/sidecars.hpp"

#include <cpl_string.h>
#include <ogr_spatialref.h>

#include <algorithm>
#include <array>
#include <filesystem>

#include "support/gdal.hpp"
#include "support/paths.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

/// Any dataset whose name differs only in its extension may own one of these.
constexpr std::array kSharedExtensions{"prj", "aux", "stx", "wld", "clr", "rrd"};

/// The files in the folder that differ from `path` only in their last extension.
std::vector<std::string> namesakes(const std::string& path) {
  const std::string stem = CPLGetBasename(path.c_str());
  const std::string own = CPLGetFilename(path.c_str());
  const std::string folder = path.substr(0, path.size() - own.size());
  const CPLStringList names(VSIReadDir(folder.empty() ? "." : folder.c_str()));
  std::vector<std::string> found;
  for (int i = 0; i < names.size(); ++i) {
    if (names[i] != own && CPLGetBasename(names[i]) == stem) found.push_back(folder + names[i]);
  }
  return found;
}

bool lists(const std::vector<std::string>& files, const std::string& path) {
  return std::ranges::any_of(files,
                             [&](const std::string& file) { return is_same_file(file, path); });
}

std::vector<std::string> old_shared_sidecars(const std::string& path,
                                             const std::vector<std::string>& own) {
  const auto is_shared = [](const std::string& file) {
    return std::ranges::count(kSharedExtensions, extension_of(file)) > 0;
  };
  const auto has_shared = [&](const char* extension) {
    return file_exists(CPLResetExtension(path.c_str(), extension));
  };
  if (!file_exists(path) || std::ranges::none_of(kSharedExtensions, has_shared)) return {};
  const std::vector<std::string> old_files = files_of_dataset(path);
  std::vector<std::string> shared;
  std::vector<std::string> others;
  for (const std::string& file : namesakes(path)) {
    if (is_shared(file)) {
      shared.push_back(file);
    } else if (!lists(old_files, file) && !lists(own, file)) {
      others.push_back(file);
    }
  }
  for (const std::string& other : others) {
    const std::vector<std::string> used = files_of_dataset(other);
    std::erase_if(shared, [&](const std::string& file) {
      return !lists(old_files, file) || lists(used, file) || lists(parts_of(other), file);
    });
  }
  return shared;
}

}  // namespace

std::vector<std::string> old_sidecars(const std::string& path) {
  std::vector<std::string> files = parts_of(path);
  files.erase(files.begin());
  for (const char* suffix : {".aux.xml", ".aux", ".ovr", ".ovr.aux.xml", ".msk", ".msk.ovr"})
    files.push_back(path + suffix);
  // The world files of a.tif are a.tfw and a.tifw.
  if (const std::string extension = CPLGetExtension(path.c_str()); extension.size() >= 2) {
    files.emplace_back(CPLResetExtension(
        path.c_str(), std::string{extension.front(), extension.back(), 'w'}.c_str()));
    files.push_back(path + 'w');
  }
  std::erase_if(files, [&](const std::string& file) { return file == path || !file_exists(file); });
  for (std::string& file : old_shared_sidecars(path, files)) {
    if (!lists(files, file)) files.push_back(std::move(file));
  }
  return files;
}

std::vector<std::string> parts_of_namesake(const std::string& path) {
  const std::string shapefile = CPLResetExtension(path.c_str(), "shp");
  return file_exists(shapefile) && !lists(parts_of(path), shapefile) ? parts_of(shapefile)
                                                                     : std::vector<std::string>{};
}

std::vector<std::string> files_of_dataset(const std::string& path) {
  std::error_code error;
  if (!file_exists(path) || std::filesystem::is_other(path, error)) return {};
  register_all_drivers();
  const CPLErrorHandlerPusher ignored(CPLQuietErrorHandler);
  const std::array<const char*, 2> options{"@WRITE_GFS=NO", nullptr};
  const Dataset dataset(
      GDALOpenEx(path.c_str(), GDAL_OF_RASTER | GDAL_OF_VECTOR, nullptr, options.data(), nullptr));
  const CPLStringList files(dataset ? GDALGetFileList(dataset.get()) : nullptr);
  return {files.List(), files.List() + files.size()};
}

bool are_equal_prj_files(const std::string& first, const std::string& second) {
  const CPLErrorHandlerPusher ignored(CPLQuietErrorHandler);
  const auto read = [](const std::string& path, OGRSpatialReference& crs) {
    if (extension_of(path) != "prj") return false;
    CPLStringList lines(CSLLoad2(path.c_str(), 1000, 100'000, nullptr));
    return !lines.empty() && crs.importFromESRI(lines.List()) == OGRERR_NONE;
  };
  OGRSpatialReference first_crs;
  OGRSpatialReference second_crs;
  return read(first, first_crs) && read(second, second_crs) && first_crs.IsSame(&second_crs) != 0;
}

}  // namespace nlpum::plugin

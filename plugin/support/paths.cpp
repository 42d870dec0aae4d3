// SPDX-License-Identifier: MIT
#include "support/paths.hpp"

#include <cpl_conv.h>
#include <cpl_vsi.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <stdexcept>

#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

constexpr std::array kNeededParts{"shp", "shx", "dbf"};
constexpr std::array kOptionalParts{"prj", "cpg", "qix", "sbn", "sbx"};

bool is_shapefile(const std::string& path) {
  return extension_of(path) == "shp" || extension_of(path) == "dbf";
}

}  // namespace

bool is_same_file(const std::string& first, const std::string& second) {
  namespace fs = std::filesystem;
  if (first.empty() || second.empty()) return false;
  std::error_code ignored;
  if (first == second || fs::equivalent(first, second, ignored)) return true;
  const auto resolved = [&](const std::string& path) {
    return fs::weakly_canonical(fs::absolute(path, ignored), ignored);
  };
  const fs::path full = resolved(first);
  return !full.empty() && full == resolved(second);
}

std::vector<std::string> parts_of(const std::string& path) {
  if (path.empty()) return {};
  std::vector<std::string> parts{path};
  if (!is_shapefile(path)) return parts;
  const auto add = [&](const char* extension) {
    if (extension != extension_of(path)) {
      parts.emplace_back(CPLResetExtension(path.c_str(), extension));
    }
  };
  for (const char* extension : kNeededParts) add(extension);
  for (const char* extension : kOptionalParts) add(extension);
  return parts;
}

std::string containing_file(const std::string& path) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  if (fs::exists(path, ignored)) return path;
  std::string inner = path;
  for (const std::string_view prefix :
       {"/vsizip/", "/vsigzip/", "/vsitar/", "/vsi7z/", "/vsirar/", "/vsisubfile/"}) {
    if (!path.starts_with(prefix)) continue;
    const std::size_t after_range = prefix == "/vsisubfile/" ? path.find(',') + 1 : 0;
    inner = path.substr(std::max(after_range, prefix.size()));
    if (inner.starts_with('{')) inner = inner.substr(1, inner.rfind('}') - 1);
    if (inner.starts_with("vsi") && !fs::exists(inner, ignored)) inner.insert(inner.begin(), '/');
    inner = containing_file(inner);
    for (fs::path part = inner; part.has_relative_path(); part = part.parent_path()) {
      if (fs::exists(part, ignored)) return fs::is_directory(part, ignored) ? inner : part.string();
    }
    return inner;
  }
  if (path.find(':') == std::string::npos) return path;
  for (std::string piece : split(path, ':')) {
    std::erase(piece, '"');
    if (fs::is_regular_file(piece, ignored)) return piece;
  }
  return path;
}

std::string link_target(const std::string& path) {
  constexpr int kMostLinks = 40;
  std::filesystem::path target = path;
  std::error_code error;
  for (int i = 0; i < kMostLinks && std::filesystem::is_symlink(target, error); ++i) {
    target = target.parent_path() / std::filesystem::read_symlink(target, error);
  }
  return target;
}

bool file_exists(const std::string& path) {
  VSIStatBufL status;
  return VSIStatExL(path.c_str(), &status, VSI_STAT_EXISTS_FLAG) == 0;
}

void require_regular_file(const std::string& role, const std::string& path) {
  VSIStatBufL status;
  if (*CPLGetFilename(path.c_str()) == '\0' ||
      (VSIStatL(path.c_str(), &status) == 0 && !VSI_ISREG(status.st_mode))) {
    throw std::invalid_argument("cannot write '" + path + "': " + role +
                                " must name a regular file");
  }
}

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#include "support/paths.hpp"

#include <cpl_conv.h>
#include <cpl_vsi.h>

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

void remove_optional_parts(const std::string& path) {
  if (!is_shapefile(path)) return;
  for (const char* extension : kOptionalParts) {
    VSIUnlink(CPLResetExtension(path.c_str(), extension));
  }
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

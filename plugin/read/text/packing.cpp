// SPDX-License-Identifier: MIT
#include "read/text/packing.hpp"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <cpl_vsi.h>

#include <algorithm>
#include <array>
#include <stdexcept>
#include <vector>

#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

std::string only_member(const std::string& path) {
  constexpr std::array<std::string_view, 6> kText{"xyz", "csv", "tsv", "txt", "dat", "asc"};
  const std::string folder = "/vsizip/" + path;
  const CPLStringList listed(VSIReadDirRecursive(folder.c_str()));
  std::vector<std::string> files;
  std::vector<std::string> texts;
  for (int i = 0; i < listed.size(); ++i) {
    const std::string member = listed[i];
    const std::string name = lower_case(CPLGetFilename(listed[i]));
    // macOS packs a hidden companion with each file.
    if (name.empty() || name.starts_with('.') || name.starts_with("readme")) continue;
    files.push_back(member);
    if (std::ranges::count(kText, extension_of(name)) > 0) texts.push_back(member);
  }
  if (texts.empty()) texts = files;
  if (texts.size() == 1) return folder + "/" + texts[0];
  if (texts.empty()) throw std::runtime_error(path + " is empty, damaged or not a zip file");
  throw std::runtime_error(path + " holds " + std::to_string(texts.size()) +
                           " files; name the ones to read, as in " + folder + "/" + texts[0]);
}

}  // namespace

std::string unpacked_path(const std::string& path) {
  if (path == "-") return "/vsistdin/";
  const std::string extension = extension_of(path);
  if (extension == "gz" && !path.starts_with("/vsigzip/")) return "/vsigzip/" + path;
  if (extension == "zip" && !path.starts_with("/vsizip/")) return only_member(path);
  return path;
}

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#include "job/request_files.hpp"

#include <array>
#include <stdexcept>

#include "support/paths.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

struct SideFile {
  const char* flag;
  std::string Request::*path;
};

constexpr std::array kSideFiles{
    SideFile{"-cliff_lines", &Request::cliff_lines}, SideFile{"-preview", &Request::preview},
    SideFile{"-residuals", &Request::residuals}, SideFile{"-report", &Request::report}};

void refuse_overlap(const std::string& flag, const std::string& path, const std::string& other) {
  for (const std::string& used : parts_of(other)) {
    for (const std::string& part : parts_of(path)) {
      if (!is_same_file(part, used)) continue;
      throw std::invalid_argument(join({flag, "would replace", used + ",",
                                        "which this run also reads or writes; give another name"},
                                       " "));
    }
  }
}

}  // namespace

std::vector<std::string> input_paths(const Request& request) {
  std::vector<std::string> paths = request.sources();
  paths.insert(paths.end(),
               {request.read.clip.source, request.cutline, request.faults, request.breaklines});
  return paths;
}

std::vector<std::string> side_paths(const Request& request) {
  std::vector<std::string> paths;
  for (const SideFile& file : kSideFiles) {
    const std::vector<std::string> parts = parts_of(request.*file.path);
    paths.insert(paths.end(), parts.begin(), parts.end());
  }
  return paths;
}

void check_side_file(const Request& request, const std::string& flag, const std::string& path) {
  std::vector<std::string> others = input_paths(request);
  others.insert(others.end(), {request.grid.like, request.destination});
  for (const SideFile& file : kSideFiles) {
    if (file.flag != flag) others.push_back(request.*file.path);
  }
  for (const std::string& other : others) refuse_overlap(flag, path, other);
  require_regular_file(flag, path);
}

}  // namespace nlpum::plugin

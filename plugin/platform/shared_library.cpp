// SPDX-License-Identifier: MIT
#include "platform/shared_library.hpp"

#include <dlfcn.h>

#include <cstdint>
#include <fstream>
#include <sstream>
#include <stdexcept>

namespace nlpum::plugin {
namespace {

/// The folder of the file that holds this code, or an empty path. dladdr() would give the name that
/// it was started by, which may be a link or be relative.
std::filesystem::path own_folder() {
  const auto own = reinterpret_cast<std::uintptr_t>(&own_folder);
  std::ifstream maps("/proc/self/maps");
  for (std::string line; std::getline(maps, line);) {
    std::uintptr_t start = 0;
    std::uintptr_t end = 0;
    char dash = 0;
    std::istringstream(line) >> std::hex >> start >> dash >> end;
    if (const std::size_t name = line.find('/');
        start <= own && own < end && name != std::string::npos) {
      return std::filesystem::path(line.substr(name)).parent_path();
    }
  }
  return {};
}

}  // namespace

SharedLibrary::SharedLibrary(const std::filesystem::path& path,
                             const std::vector<std::string>& copies) {
  std::vector<std::filesystem::path> files;
  const std::filesystem::path own = own_folder();
  for (const std::string& folder : copies) {
    const std::filesystem::path file = own / folder / path.filename();
    if (std::error_code error; !own.empty() && exists(file, error)) files.push_back(file);
  }
  files.insert(files.end(), {path, path.filename()});
  std::string reason;
  for (const std::filesystem::path& file : files) {
    handle_ = dlopen(file.c_str(), RTLD_NOW);
    if (handle_ != nullptr) return;
    if (reason.empty()) reason = dlerror();
  }
  throw std::runtime_error(reason);
}

void* SharedLibrary::function(const char* name) const {
  void* address = dlsym(handle_, name);
  if (address == nullptr) throw std::runtime_error(std::string("it has no function ") + name);
  return address;
}

}  // namespace nlpum::plugin

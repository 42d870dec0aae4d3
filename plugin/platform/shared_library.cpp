// SPDX-License-Identifier: MIT
#include "platform/shared_library.hpp"

#include <dlfcn.h>

#include <stdexcept>

namespace nlpum::plugin {

SharedLibrary::SharedLibrary(const std::string& path) : handle_(dlopen(path.c_str(), RTLD_NOW)) {
  if (handle_ != nullptr) return;
  const std::string reason = dlerror();
  handle_ = dlopen(path.substr(path.rfind('/') + 1).c_str(), RTLD_NOW);
  if (handle_ == nullptr) throw std::runtime_error(reason);
}

void* SharedLibrary::function(const char* name) const {
  void* address = dlsym(handle_, name);
  if (address == nullptr) throw std::runtime_error(std::string("it has no function ") + name);
  return address;
}

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#pragma once

#include <string>

namespace nlpum::plugin {

/// A library that stays loaded until the process ends.
class SharedLibrary {
 public:
  /// Loads the file, or else one of the same name from where the system looks for libraries.
  /// Throws std::runtime_error with the system's reason.
  explicit SharedLibrary(const std::string& path);

  /// Throws if the library has no such function.
  [[nodiscard]] void* function(const char* name) const;

 private:
  void* handle_;
};

}  // namespace nlpum::plugin

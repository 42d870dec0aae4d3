// SPDX-License-Identifier: MIT
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace nlpum::plugin {

/// A library that stays loaded until the process ends.
class SharedLibrary {
 public:
  /// Loads the first that it can of these files of one name: those in the folders of `copies`,
  /// which are relative to the program or module that holds this code, the one at `path`, and the
  /// one where the system looks for libraries. Throws std::runtime_error with the system's reason.
  SharedLibrary(const std::filesystem::path& path, const std::vector<std::string>& copies);

  /// Throws if the library has no such function.
  [[nodiscard]] void* function(const char* name) const;

 private:
  void* handle_ = nullptr;
};

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#pragma once

#include <mutex>
#include <string>

namespace nlpum::plugin {

/// A uniquely named folder. The destructor deletes it and its contents.
class TemporaryFolder {
 public:
  /// `parent` is empty, or ends in a separator. Throws std::system_error.
  explicit TemporaryFolder(const std::string& parent, long mode = 0700);
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder();

  /// Whether one could have this name, without its parent.
  static bool is_name(const std::string& name) {
    return name.starts_with("nlpum-") && name.ends_with(".tmp");
  }

  [[nodiscard]] const std::string& path() const { return path_; }

 private:
  std::string path_;
};

/// For a process that is about to end without unwinding. Removes every TemporaryFolder, and makes
/// any thread that goes on to create or destroy one wait for ever. Any thread may call it, but not
/// a signal handler.
void abandon_temporary_folders() noexcept;

/// Makes abandon_temporary_folders() wait.
std::unique_lock<std::recursive_mutex> hold_temporary_folders();

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#include "platform/temporary_folder.hpp"

#include <cpl_vsi.h>

#include <cerrno>
#include <filesystem>
#include <random>
#include <set>
#include <system_error>

namespace nlpum::plugin {
namespace {

struct LiveFolders {
  std::recursive_mutex mutex;  ///< Recursive, as a driver may call exit() during a commit.
  std::set<std::string> paths;
};

LiveFolders& live_folders() {
  static auto* const folders = new LiveFolders;  // Never destroyed, since exit handlers use it.
  return *folders;
}

void remove_folder(const std::string& path) {
  if (path.starts_with("/vsi")) {
    VSIRmdirRecursive(path.c_str());
    return;
  }
  // Another thread, or a cluster's worker, may add or remove a file while it is being emptied.
  constexpr int kAttempts = 100;
  std::error_code error;
  for (int attempt = 0; attempt < kAttempts && (attempt == 0 || error); ++attempt) {
    std::filesystem::remove_all(path, error);
  }
}

}  // namespace

TemporaryFolder::TemporaryFolder(const std::string& parent, long mode)
    : path_(parent + "nlpum-" + std::to_string(std::random_device()()) + ".tmp") {
  const auto lock = hold_temporary_folders();
  if (VSIMkdir(path_.c_str(), mode) != 0) throw std::system_error(errno, std::generic_category());
  live_folders().paths.insert(path_);
}

TemporaryFolder::~TemporaryFolder() {
  const auto lock = hold_temporary_folders();
  remove_folder(path_);
  live_folders().paths.erase(path_);
}

void abandon_temporary_folders() noexcept {
  hold_temporary_folders().release();
  for (const std::string& folder : live_folders().paths) remove_folder(folder);
}

std::unique_lock<std::recursive_mutex> hold_temporary_folders() {
  return std::unique_lock(live_folders().mutex);
}

}  // namespace nlpum::plugin

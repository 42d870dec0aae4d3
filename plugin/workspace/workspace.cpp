// SPDX-License-Identifier: MIT
#include "workspace/workspace.hpp"

#include <cpl_conv.h>

#include <filesystem>
#include <system_error>

namespace nlpum::plugin {
namespace {

/// Without CPL_TMPDIR, the raster's folder is the one that other machines are likeliest to share.
std::string shared_scratch(const Request& request) {
  namespace fs = std::filesystem;
  std::string given = CPLGetConfigOption("CPL_TMPDIR", "");
  if (!given.empty()) return given;
  const bool is_on_disk = !request.destination.empty() && !request.destination.starts_with("/vsi");
  return is_on_disk ? fs::absolute(request.destination).parent_path() : fs::current_path();
}

}  // namespace

std::string local_scratch() {
  // Not /tmp, which is often kept in memory.
  for (const char* name : {"CPL_TMPDIR", "TMPDIR"}) {
    if (const char* folder = CPLGetConfigOption(name, ""); *folder != '\0') return folder;
  }
  return "/var/tmp";
}

Workspace::Workspace(const Request& request, int threads, Executor* executor)
    : threads_(threads),
      executor_(executor),
      is_shared_(executor != nullptr && executor->is_remote()),
      parent_(is_shared_ ? shared_scratch(request) : local_scratch()) {
  if (executor_ == nullptr) {
    budget_ = own_budget(request, threads);
    return;
  }
  parent_ = std::filesystem::absolute(parent_);
  tasks_at_once_ = executor_->start(folder());
  budget_ = worker_budget(request, tasks_at_once_);
}

const std::string& Workspace::folder() {
  // Workers may run under other accounts, which the umask can let in.
  const long mode = is_shared_ ? 0777 : 0700;
  try {
    if (!folder_) folder_ = std::make_shared<const TemporaryFolder>(parent_ + "/", mode);
  } catch (const std::system_error& error) {
    fail_to_store(parent_, error.code().value());
  }
  return folder_->path();
}

std::string Workspace::new_path() { return folder() + "/" + std::to_string(paths_++) + "_"; }

File Workspace::own(const std::string& path) { return File::owned(path, folder_); }

}  // namespace nlpum::plugin

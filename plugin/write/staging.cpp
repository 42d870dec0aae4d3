// SPDX-License-Identifier: MIT
#include "write/staging.hpp"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <cpl_vsi.h>

#include <cerrno>
#include <filesystem>
#include <stdexcept>
#include <utility>

#include "platform/file.hpp"
#include "support/gdal.hpp"
#include "support/paths.hpp"

namespace nlpum::plugin {
namespace {

[[noreturn]] void fail_to_write(const std::string& path) {
  const std::string reason = VSIStrerror(errno);
  throw std::runtime_error("cannot write " + path + ": " + reason);
}

void copy_file(const std::string& from, const std::string& to) {
  const ErrorTrap trap;
  trap.check("cannot write " + to, CPLCopyFile(to.c_str(), from.c_str()) == 0);
}

bool can_rename(const std::string& path) {
  return !path.starts_with("/vsi") || path.starts_with("/vsimem/");
}

}  // namespace

bool is_standard_output(const std::string& path) { return path == "/vsistdout/"; }

Staging::Staging(std::string destination)
    : destination_(std::move(destination)),
      name_(CPLGetFilename(destination_.c_str())),
      parent_(destination_.substr(0, destination_.size() - name_.size())),
      renames_(can_rename(destination_)) {
  if (name_.empty()) name_ = "raster";
  try {
    folder_.emplace(renames_ ? parent_ : (std::filesystem::temp_directory_path() / "").string());
  } catch (const std::system_error& error) {
    errno = error.code().value();
    fail_to_write(destination_);
  }
}

void Staging::start_from_destination() const {
  VSIStatBufL status;
  if (VSIStatL(destination_.c_str(), &status) == 0) copy_file(destination_, path());
}

void Staging::commit() const {
  const std::string& folder = folder_->path();
  if (!folder.starts_with("/vsi")) {
    // Some drivers, XYZ for one, miss a failure of their last write. So if there is no room for
    // more, the files may be cut short.
    errno = lack_of_room(folder, scratch_path() + ".room");
    if (errno != 0) fail_to_write(destination_);
  }
  if (is_standard_output(destination_)) return copy_file(path(), destination_);
  // A signal waits for local files to be whole, but not for an upload, which a server discards.
  auto lock = hold_temporary_folders();
  if (!renames_ && !destination_.starts_with("/vsizip/") &&
      !destination_.starts_with("/vsigzip/")) {
    lock.unlock();
  }
  const auto move_file = [&](const std::string& from, const std::string& to) {
    if (!renames_) return copy_file(from, to);
    if (VSIRename(from.c_str(), to.c_str()) != 0) fail_to_write(to);
  };
  remove_optional_parts(destination_);
  // The old raster's statistics, overviews and mask would be taken for the new one's.
  for (const char* suffix : {".aux.xml", ".ovr", ".msk"}) {
    VSIUnlink((destination_ + suffix).c_str());
  }

  const CPLStringList files(VSIReadDir(folder.c_str()));
  for (int i = 0; i < files.size(); ++i) {
    const std::string file = files[i];
    const std::string staged = (folder + '/').append(file);
    if (file != "." && file != ".." && file != name_ && !staged.starts_with(scratch_path())) {
      move_file(staged, parent_ + file);
    }
  }
  move_file(path(), destination_);
}

}  // namespace nlpum::plugin

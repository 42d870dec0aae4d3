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

bool can_rename(const std::string& path) {
  return !path.starts_with("/vsi") || path.starts_with("/vsimem/");
}

}  // namespace

void fail_to_write(const std::string& path) {
  const std::string reason = VSIStrerror(errno);
  throw std::runtime_error("cannot write " + path + ": " + reason);
}

void copy_file(const std::string& from, const std::string& to) {
  const ErrorTrap trap;
  trap.check("cannot write " + to, CPLCopyFile(to.c_str(), from.c_str()) == 0);
}

std::string folder_of(const std::string& path) { return path.substr(0, path.rfind('/') + 1); }

bool is_standard_output(const std::string& path) { return path == "/vsistdout/"; }

Staging::Staging(std::string destination)
    : destination_(std::move(destination)),
      name_(CPLGetFilename(destination_.c_str())),
      renames_(can_rename(destination_)) {
  if (name_.empty()) name_ = "raster";
  try {
    folder_.emplace(renames_ ? folder_of(link_target(destination_))
                             : (std::filesystem::temp_directory_path() / "").string());
  } catch (const std::system_error& error) {
    errno = error.code().value();
    fail_to_write(destination_);
  }
}

void Staging::write_text(const std::string& text) const {
  VSILFILE* file = VSIFOpenL(path().c_str(), "wb");
  const bool is_whole =
      file != nullptr && VSIFWriteL(text.data(), 1, text.size(), file) == text.size();
  if (file == nullptr || VSIFCloseL(file) != 0 || !is_whole)
    throw std::runtime_error("cannot write " + destination_ + "; check that the disk has room");
}

void Staging::start_from_destination() const {
  VSIStatBufL status;
  if (VSIStatL(destination_.c_str(), &status) == 0) copy_file(destination_, path());
}

std::vector<std::string> Staging::names() const {
  const std::string target = link_target(destination_);
  return target == destination_ ? std::vector{destination_} : std::vector{destination_, target};
}

std::vector<Staging::Move> Staging::moves() const {
  std::vector<Move> all;
  const std::string stem = CPLGetBasename(name_.c_str());
  const CPLStringList files(is_standard_output(destination_) ? nullptr
                                                             : VSIReadDir(folder_->path().c_str()));
  for (int i = 0; i < files.size(); ++i) {
    const std::string file = files[i];
    const std::string staged = (folder_->path() + '/').append(file);
    if (file == "." || file == ".." || file == name_ || staged.starts_with(scratch_path()))
      continue;
    for (const std::string& home : names()) {
      const std::string renamed =
          file.starts_with(name_)  ? CPLGetFilename(home.c_str()) + file.substr(name_.size())
          : file.starts_with(stem) ? CPLGetBasename(home.c_str()) + file.substr(stem.size())
                                   : file;
      all.push_back({staged, link_target(folder_of(home) + renamed)});
    }
  }
  all.push_back({path(), link_target(destination_)});
  return all;
}

void Staging::check_room() const {
  if (folder_->path().starts_with("/vsi")) return;
  // Some drivers, XYZ for one, miss a failure of their last write.
  errno = lack_of_room(folder_->path(), scratch_path() + ".room");
  if (errno != 0) fail_to_write(destination_);
}

}  // namespace nlpum::plugin

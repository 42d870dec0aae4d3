// SPDX-License-Identifier: MIT
#include "write/staging.hpp"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <cpl_vsi.h>

#include <cerrno>
#include <random>
#include <stdexcept>
#include <utility>

namespace nlpum::plugin {
namespace {

[[noreturn]] void fail_to_write(const std::string& path) {
  const std::string reason = VSIStrerror(errno);
  throw std::runtime_error("cannot write " + path + ": " + reason);
}

void move_file(const std::string& from, const std::string& to) {
  if (VSIRename(from.c_str(), to.c_str()) != 0) fail_to_write(to);
}

}  // namespace

void check_destination(const std::string& path) {
  VSIStatBufL status;
  if (*CPLGetFilename(path.c_str()) == '\0' ||
      (VSIStatL(path.c_str(), &status) == 0 && !VSI_ISREG(status.st_mode))) {
    throw std::invalid_argument("cannot write '" + path + "': DEST must name a regular file");
  }
}

Staging::Staging(std::string destination)
    : destination_(std::move(destination)),
      name_(CPLGetFilename(destination_.c_str())),
      parent_(destination_.substr(0, destination_.size() - name_.size())),
      folder_(parent_ + "nlpum-" + std::to_string(std::random_device()()) + ".tmp") {
  if (VSIMkdir(folder_.c_str(), 0700) != 0) fail_to_write(destination_);
}

Staging::~Staging() { VSIRmdirRecursive(folder_.c_str()); }

void Staging::commit() const {
  // The old raster's statistics, overviews and mask would be taken for the new one's.
  for (const char* suffix : {".aux.xml", ".ovr", ".msk"})
    VSIUnlink((destination_ + suffix).c_str());

  const CPLStringList files(VSIReadDir(folder_.c_str()));
  for (int i = 0; i < files.size(); ++i) {
    const std::string file = files[i];
    if (file != "." && file != ".." && file != name_)
      move_file(folder_ + "/" + file, parent_ + file);
  }
  move_file(path(), destination_);
}

}  // namespace nlpum::plugin

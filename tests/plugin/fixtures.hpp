// SPDX-License-Identifier: MIT
#pragma once

#include <cpl_conv.h>
#include <cpl_vsi.h>

#include <exception>
#include <string>
#include <utility>

namespace nlpum::plugin {

/// A file in GDAL's memory file system, for as long as this object lives.
class MemoryFile {
 public:
  MemoryFile(const std::string& name, std::string bytes)
      : path_("/vsimem/" + name), bytes_(std::move(bytes)) {
    VSIFCloseL(VSIFileFromMemBuffer(path_.c_str(), reinterpret_cast<GByte*>(bytes_.data()),
                                    bytes_.size(), FALSE));
  }
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;
  ~MemoryFile() { VSIUnlink(path_.c_str()); }

  [[nodiscard]] const std::string& path() const { return path_; }

 private:
  std::string path_;
  std::string bytes_;
};

/// The message of what `action` throws; empty if it throws nothing.
template <class Action>
std::string error_of(Action action) {
  try {
    action();
  } catch (const std::exception& error) {
    return error.what();
  }
  return {};
}

inline bool contains(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

}  // namespace nlpum::plugin

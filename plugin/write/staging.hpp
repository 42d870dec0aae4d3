// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
#include <string>

#include "platform/temporary_folder.hpp"

namespace nlpum::plugin {

bool is_standard_output(const std::string& path);

/// A temporary folder beside the destination, where an output is built under its final name.
///
/// It is a folder because some formats write several files that refer to each other by name.
/// Whatever is not committed is deleted with it. Where files cannot be renamed, as in /vsizip/, the
/// folder is among the system's temporary files, and they are copied.
class Staging {
 public:
  explicit Staging(std::string destination);

  [[nodiscard]] const std::string& destination() const { return destination_; }

  /// Where to build the file.
  [[nodiscard]] std::string path() const { return folder_->path() + "/" + name_; }

  /// A place for a file that is never committed.
  [[nodiscard]] std::string scratch_path() const { return path() + ".scratch"; }

  /// Copies the destination, if there is one, to path(), for a driver that adds to a file.
  void start_from_destination() const;

  /// Renames the files into place, the raster itself last. Throws if the disk is full.
  void commit() const;

 private:
  std::string destination_;
  std::string name_;
  std::string parent_;  ///< Empty, or ending in a separator.
  bool renames_;
  std::optional<TemporaryFolder> folder_;
};

}  // namespace nlpum::plugin

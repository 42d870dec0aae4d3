// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
#include <string>
#include <vector>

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

  /// Makes this the whole of the file at path().
  void write_text(const std::string& text) const;

  /// Copies the destination, if there is one, to path(), for a driver that adds to a file.
  void start_from_destination() const;

  struct Move {
    std::string from;
    std::string to;
  };

  /// Where each finished file goes, the main one last. A symbolic link at the destination is
  /// followed, and the other files then go both beside the link and beside its target.
  [[nodiscard]] std::vector<Move> moves() const;

  /// The destination, and its target too if it is a symbolic link.
  [[nodiscard]] std::vector<std::string> names() const;

  [[nodiscard]] bool renames() const { return renames_; }

  /// Throws if the disk is full, since a file may then be cut short.
  void check_room() const;

 private:
  std::string destination_;
  std::string name_;
  bool renames_;
  std::optional<TemporaryFolder> folder_;
};

/// The folder of a path: empty, or ending in a separator.
std::string folder_of(const std::string& path);

/// Throws with the reason in errno.
[[noreturn]] void fail_to_write(const std::string& path);

void copy_file(const std::string& from, const std::string& to);

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <tuple>

namespace nlpum::plugin {

/// A temporary file that is read and written at given offsets.
///
/// Writing never truncates, and no task changes a file that it reads. So a task that is run again,
/// after its worker was lost, only writes the same bytes to the same place.
class File {
 public:
  File() = default;

  explicit File(std::string path) : path_(std::move(path)) {}

  /// The file is deleted when the last copy of the result is destroyed, and `folder` is kept alive
  /// until then. The copies that are sent to workers do not count.
  static File owned(const std::string& path, std::shared_ptr<const void> folder = {});

  [[nodiscard]] const std::string& path() const { return path_; }
  auto fields() { return std::tie(path_); }

  /// Offsets are in bytes. All throw with a message for the user.
  void write(std::size_t offset, std::span<const std::byte> bytes) const;
  void read(std::size_t offset, std::span<std::byte> bytes) const;
  [[nodiscard]] std::string read_all() const;

  /// A read-only view of the first `size` bytes, whose pages are loaded as they are touched.
  [[nodiscard]] std::shared_ptr<void> map(std::size_t size) const;

 private:
  std::string path_;
  std::shared_ptr<const void> owner_;
};

/// Why no more could be written to the files in `folder`, as an errno value, or 0 if more could.
/// It writes one block to `trial_path` to find out.
int lack_of_room(const std::string& folder, const std::string& trial_path);

/// Throws the message for a temporary folder under `parent` that is missing or full.
[[noreturn]] void fail_to_store(const std::string& parent, int error);

}  // namespace nlpum::plugin

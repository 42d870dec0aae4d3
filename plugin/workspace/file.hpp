// SPDX-License-Identifier: MIT
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <tuple>

#include "workspace/serialization.hpp"

namespace nlpum::plugin {

/// A file in a Workspace's folder.
///
/// Writing never truncates, and no task changes a file that it reads. So a task that is run again,
/// after its worker was lost, only writes the same bytes to the same place.
class File {
 public:
  File() = default;

  /// The file goes with the last copy of `owner`. The copies that workers get have none.
  explicit File(std::string path, std::shared_ptr<const void> owner = {})
      : path_(std::move(path)), owner_(std::move(owner)) {}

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

/// Throws the message for a temporary folder under `parent` that is missing or full.
[[noreturn]] void fail_to_store(const std::string& parent, int error);

/// A value that many tasks need. It waits in a file, and they carry only the name.
template <class Value>
struct Broadcast {
  File file;

  void save(const Value& value) const {
    const std::string bytes = pack(value);
    file.write(0, std::as_bytes(std::span(bytes)));
  }
  [[nodiscard]] Value load() const { return unpack<Value>(file.read_all()); }
};

}  // namespace nlpum::plugin

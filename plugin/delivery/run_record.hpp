// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "options/request.hpp"

namespace nlpum::plugin {

/// Changes whenever its file does.
struct FileStamp {
  std::int64_t bytes = 0;
  std::int64_t modified = 0;  ///< In nanoseconds since 1970.

  bool operator==(const FileStamp& other) const = default;
};

/// Empty unless it is a regular file.
std::optional<FileStamp> stamp_of(const std::string& path);

/// What a surface's tiles are made from, which -resume must find unchanged. Paths start from the
/// tiles' folder, so a project may be moved.
struct RunRecord {
  std::vector<std::string> options;
  std::map<std::string, FileStamp> inputs;
  /// The tiles of another run that this one is still to replace.
  std::map<std::string, FileStamp> outdated;

  /// `folder` ends in a separator.
  static RunRecord of(const Request& request, const std::string& folder,
                      const std::vector<std::string>& files);

  /// Empty if there is no such file.
  static std::optional<RunRecord> read(const std::string& path);
  void write(const std::string& path) const;

  /// The inputs, as they can be opened.
  [[nodiscard]] std::vector<std::string> input_paths(const std::string& folder) const;

  /// Throws, and says what differs, unless the tiles of `earlier` would be this run's too.
  void check_continues(const RunRecord& earlier, const std::string& folder) const;
};

}  // namespace nlpum::plugin

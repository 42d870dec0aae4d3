// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "read/text/block_reader.hpp"

namespace nlpum::plugin {

/// The lines of a text file, one at a time, for formats in which a line depends on those above it.
class LineReader {
 public:
  explicit LineReader(const ReadJob& job) : job_(job), blocks_(job.path) {}

  /// The next line that is not blank, unpadded. It lasts until the next call.
  std::optional<std::string_view> next();

  /// Of the last line, from 1.
  [[nodiscard]] std::size_t number() const { return number_; }
  [[nodiscard]] std::string place() const { return "line " + std::to_string(number_); }

 private:
  const ReadJob& job_;
  BlockReader blocks_;
  std::vector<char> buffer_;
  std::string_view rest_;
  std::size_t number_ = 0;
  double bytes_ = 0;
};

/// The first few KiB of a file, unpacked if it is .gz, .xz, .bz2 or .zip.
std::string start_of_text(const std::string& path);

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#include "read/formats/line_reader.hpp"

#include <algorithm>

#include "read/text/fields.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {

std::optional<std::string_view> LineReader::next() {
  while (true) {
    if (rest_.empty()) {
      const auto total = static_cast<double>(blocks_.file_bytes());
      report(job_.progress, total > 0 ? std::min(bytes_ / total, 1.0) : 0);
      rest_ = blocks_.next(buffer_);
      if (rest_.empty()) return std::nullopt;
      bytes_ += static_cast<double>(rest_.size());
      if (rest_.back() != '\n')
        throw LineError(job_.path, number_ + 1,
                        "the line is longer than 256 KiB; export the file again");
    }
    ++number_;
    if (const std::string_view line = unpadded(take_line(rest_)); !line.empty()) return line;
  }
}

std::string start_of_text(const std::string& path) {
  constexpr std::size_t kBytes = 8192;
  const std::string extension = extension_of(path);
  if (extension != "gz" && extension != "xz" && extension != "bz2" && extension != "zip")
    return first_bytes(path, kBytes);
  std::vector<char> buffer;
  try {
    return std::string(BlockReader(path).next(buffer).substr(0, kBytes));
  } catch (const std::runtime_error&) {
    return {};  // The reader that takes the file says what is wrong with it.
  }
}

}  // namespace nlpum::plugin

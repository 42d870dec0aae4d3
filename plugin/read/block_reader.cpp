// SPDX-License-Identifier: MIT
#include "read/block_reader.hpp"

#include <algorithm>
#include <cerrno>
#include <stdexcept>
#include <utility>

#include "support/gdal.hpp"

namespace nlpum::plugin {

BlockReader::BlockReader(std::string path)
    : path_(std::move(path)), file_(VSIFOpenL(path_.c_str(), "rb")) {
  if (!file_) throw std::runtime_error("cannot open " + path_ + ": " + VSIStrerror(errno));
  // To learn the size of these, GDAL would read them to the end.
  const bool is_stream = path_.starts_with("/vsigzip/") || path_.starts_with("/vsistdin");
  VSIStatBufL status;
  if (!is_stream && VSIStatL(path_.c_str(), &status) == 0) file_bytes_ = status.st_size;
}

std::string_view BlockReader::next(std::vector<char>& buffer) {
  if (ended_) return {};
  buffer.resize(kBlockBytes);
  std::ranges::copy(unfinished_line_, buffer.begin());
  std::size_t size = unfinished_line_.size();

  const ErrorTrap trap;
  while (size < kBlockBytes && !ended_) {
    const std::size_t count = VSIFReadL(buffer.data() + size, 1, kBlockBytes - size, file_.get());
    size += count;
    ended_ = count == 0;
  }
  trap.check("cannot read " + path_ + " to its end", !ended_ || VSIFEofL(file_.get()) != 0);
  if (ended_ && size > 0 && buffer[size - 1] != '\n') buffer[size++] = '\n';

  const std::string_view text(buffer.data(), size);
  const std::size_t last_end = text.rfind('\n');
  const std::size_t kept = last_end == std::string_view::npos ? size : last_end + 1;
  unfinished_line_ = text.substr(kept);
  return text.substr(0, kept);
}

}  // namespace nlpum::plugin

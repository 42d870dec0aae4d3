// SPDX-License-Identifier: MIT
#include "read/text/block_reader.hpp"

#include <algorithm>
#include <cerrno>
#include <stdexcept>
#include <utility>

#include "read/text/fields.hpp"
#include "read/text/packing.hpp"
#include "support/gdal.hpp"

namespace nlpum::plugin {
namespace {

/// The length of the whole lines. A CR at the very end may yet be followed by its LF.
std::size_t whole_lines(std::string_view text) {
  if (text.ends_with('\r')) text.remove_suffix(1);
  return text.find_last_of("\r\n") + 1;
}

/// Leaves a quoted field that spans lines, and is still open, for the next block.
std::size_t whole_records(std::string_view lines) {
  if (lines.find('"') == std::string_view::npos) return lines.size();
  std::string_view kept = lines;
  auto quotes = std::ranges::count(kept, '"');
  for (std::size_t i = 0; i < kMostLinesInField && quotes % 2 != 0 && !kept.empty(); ++i) {
    kept.remove_suffix(kept.ends_with("\r\n") ? 2 : 1);
    const std::size_t start = kept.find_last_of("\r\n") + 1;
    quotes -= std::ranges::count(kept.substr(start), '"');
    kept = kept.substr(0, start);
  }
  return quotes % 2 == 0 && !kept.empty() ? kept.size() : lines.size();
}

/// The length of the text up to a line's start that lies in no quoted field, or 0 if it shows none.
std::size_t safe_cut(std::string_view text) {
  std::string_view rest = text;
  take_line(rest);  // Only its end is here.
  for (std::size_t whole = 0; whole < kMostLinesInField && !rest.empty();) {
    whole = std::ranges::count(take_line(rest), '"') % 2 == 0 ? whole + 1 : 0;
  }
  return rest.empty() ? 0 : text.size() - rest.size();
}

}  // namespace

BlockReader::BlockReader(std::string path) : path_(std::move(path)) {
  const std::string unpacked = unpacked_path(path_);
  file_.reset(VSIFOpenL(unpacked.c_str(), "rb"));
  if (!file_) throw std::runtime_error("cannot open " + path_ + ": " + VSIStrerror(errno));
  decompressor_ = Decompressor::open(unpacked, file_.get());
  // To learn the size of these, GDAL would read them to the end.
  const bool is_stream = unpacked.starts_with("/vsigzip/") || unpacked.starts_with("/vsistdin");
  VSIStatBufL status;
  if (!is_stream && !decompressor_ && VSIStatL(unpacked.c_str(), &status) == 0)
    file_bytes_ = status.st_size;
  is_packed_ = unpacked.starts_with("/vsizip/") || unpacked.starts_with("/vsitar/");
}

void BlockReader::seek(const InputSplit& split) {
  if (VSIFSeekL(file_.get(), split.first, SEEK_SET) != 0) {
    throw std::runtime_error("cannot read " + path_ + " to its end");
  }
  bytes_left_ = split.end - split.first;
  unfinished_line_.clear();
  ended_ = false;
}

std::size_t BlockReader::read_bytes(char* to, std::size_t most) {
  if (decompressor_) return decompressor_->read(to, most);
  const ErrorTrap trap;
  most = std::min(most, bytes_left_);
  std::size_t size = 0;
  bool is_dry = false;
  while (size < most && !is_dry) {
    const std::size_t count = VSIFReadL(to + size, 1, most - size, file_.get());
    size += count;
    is_dry = count == 0;
  }
  trap.check("cannot read " + path_ + " to its end", !is_dry || VSIFEofL(file_.get()) != 0);
  bytes_left_ -= size;
  return size;
}

std::size_t BlockReader::read_decoded(char* to, std::size_t most) {
  if (!decoder_.is_needed()) {
    const std::size_t size = read_bytes(to, most);
    if (std::exchange(started_, true)) return size;
    decoder_ = WideDecoder({to, size});
    if (!decoder_.is_needed()) return size;
    decoder_.append({to, size}, decoded_);
    file_bytes_ /= 2;
  }
  while (decoded_.size() < most) {
    const std::size_t size = read_bytes(to, most);
    decoder_.append({to, size}, decoded_);
    if (size == most) continue;
    if (!decoder_.is_inside_character()) break;
    throw std::runtime_error(path_ + " is cut short inside a character; save or copy it again");
  }
  const std::size_t size = decoded_.copy(to, most);
  decoded_.erase(0, size);
  return size;
}

std::string_view BlockReader::next(std::vector<char>& buffer) {
  if (ended_) return {};
  buffer.resize(kBlockBytes);
  std::ranges::copy(unfinished_line_, buffer.begin());
  std::size_t size = unfinished_line_.size();
  size += read_decoded(buffer.data() + size, kBlockBytes - size);
  ended_ = size < kBlockBytes;
  if (ended_) {
    if (size > 0 && buffer[size - 1] != '\n') buffer[size++] = '\n';
    return {buffer.data(), size};
  }

  const std::string_view text(buffer.data(), size);
  const std::size_t kept = whole_records(text.substr(0, whole_lines(text)));
  unfinished_line_ = text.substr(kept > 0 ? kept : size);
  if (kept == 0) return text;
  buffer[kept - 1] = '\n';  // In place of a bare CR.
  return text.substr(0, kept);
}

std::vector<InputSplit> split_text(const std::string& path, std::uint64_t bytes) {
  BlockReader blocks(path);
  std::vector<char> buffer;
  std::vector<InputSplit> splits(1);
  blocks.next(buffer);
  if (!blocks.can_seek()) return splits;
  for (std::uint64_t at = bytes; at < blocks.file_bytes(); at += bytes) {
    blocks.seek({.first = at});
    if (const std::size_t length = safe_cut(blocks.next(buffer))) {
      at += length;
      splits.back().end = at;
      splits.push_back({.first = at});
    }
  }
  return splits;
}

}  // namespace nlpum::plugin

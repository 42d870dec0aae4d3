// SPDX-License-Identifier: MIT
#pragma once

#include <cpl_vsi.h>

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "read/common/reader.hpp"
#include "read/text/encoding.hpp"
#include "read/text/packing.hpp"

namespace nlpum::plugin {

/// Cuts a file into blocks of whole lines, and decodes UTF-16 and UTF-32 on the way. It seeks only
/// when told to. One thread at a time may use it.
class BlockReader {
 public:
  /// Small enough that a block and its points stay in a core's own cache.
  static constexpr std::size_t kBlockBytes = std::size_t{256} << 10;

  /// Takes any path that unpacked_path() does.
  explicit BlockReader(std::string path);

  /// The next lines, kept in `buffer`; empty at the end of the file. The block ends in '\n', even
  /// if the file does not, unless one line alone has kBlockBytes or more.
  std::string_view next(std::vector<char>& buffer);

  /// After the first block: whether the text is the file's own bytes, which seek() needs.
  [[nodiscard]] bool can_seek() const {
    return file_bytes_ > 0 && !is_packed_ && !decoder_.is_needed();
  }

  /// Goes on with just those bytes.
  void seek(const InputSplit& split);

  [[nodiscard]] bool ended() const { return ended_; }

  /// Of the text as it is handed out, roughly. 0 if unknown, as for a pipe.
  [[nodiscard]] std::uint64_t file_bytes() const { return file_bytes_; }

 private:
  struct Closer {
    void operator()(VSILFILE* file) const { VSIFCloseL(file); }
  };

  std::size_t read_bytes(char* to, std::size_t most);
  std::size_t read_decoded(char* to, std::size_t most);

  std::string path_;
  std::unique_ptr<VSILFILE, Closer> file_;
  std::unique_ptr<Decompressor> decompressor_;
  std::uint64_t file_bytes_ = 0;
  std::uint64_t bytes_left_ = InputSplit{}.end;
  bool is_packed_ = false;
  WideDecoder decoder_;
  std::string decoded_;
  std::string unfinished_line_;
  bool started_ = false;
  bool ended_ = false;
};

/// Cuts a text file between records, about every `bytes`. One that is packed, or in UTF-16 or
/// UTF-32, can only be read from its start, and stays whole.
std::vector<InputSplit> split_text(const std::string& path, std::uint64_t bytes);

}  // namespace nlpum::plugin

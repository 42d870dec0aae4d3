// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "read/common/reader.hpp"
#include "read/las/laszip.hpp"

namespace nlpum::plugin {

/// A run of compressed points that can be decoded by itself.
struct LazChunk {
  std::uint64_t start = 0;
  std::uint64_t bytes = 0;
  std::uint64_t points = 0;
};

/// The layout of a LAZ file. Whatever does not add up is an error, before any point is decoded.
class LazFile {
 public:
  explicit LazFile(LasFile& file);

  [[nodiscard]] const LazCoding& coding() const { return coding_; }

  /// In the file's order. Those of a COPC file that `touches` rules out are left out.
  std::vector<LazChunk> chunks(const BoxTest& touches);

  /// How much of the start of a chunk check_head() needs.
  [[nodiscard]] std::size_t head_bytes() const;

  /// Refuses a chunk whose start would make LASzip crash or take any amount of memory. The more of
  /// the chunk is given, the more is checked.
  void check_head(const LazChunk& chunk, std::string_view head) const;

  /// An arithmetic decoder that has gone astray rarely ends where the encoder did.
  void check_end(const LazChunk& chunk, std::uint64_t bytes_used) const;

  /// LASzip notices a layer that is too short, but not one with bytes left over. So a chunk is
  /// decoded from this copy, whose layer of x and y is padded, and then given to check_z_layer().
  [[nodiscard]] std::string padded(std::string_view bytes) const;

  /// Refuses the chunk unless its points have used up its layer of z. Since z is coded in the
  /// context of x and y, that vouches for them too.
  void check_z_layer(const LazChunk& chunk, std::string_view bytes, ChunkDecoder& decoder) const;

  /// Refuses the chunk if it can be decoded without the layer's last byte. That is sure, but slow.
  void check_layer(const LazChunk& chunk, std::string_view bytes, LazLayer layer) const;

  [[noreturn]] void fail_chunk(const LazChunk& chunk) const;

 private:
  void check_items();
  void find_table();
  std::vector<LazChunk> chunks_from_table();
  std::vector<LazChunk> chunks_from_heads();
  [[nodiscard]] LazChunk layered_chunk(std::uint64_t start, std::string_view head) const;
  [[nodiscard]] bool has_layer(std::string_view bytes, LazLayer layer) const;
  [[nodiscard]] std::string with_layer_resized(std::string_view bytes, LazLayer layer,
                                               int by) const;
  [[noreturn]] void fail_table() const;

  LasFile& file_;
  LazCoding coding_;
  std::size_t layers_ = 0;  ///< 0 in the point formats below 6.
  bool is_chunked_ = true;
  std::uint32_t chunk_points_ = 0;
  std::uint64_t start_ = 0;  ///< Of the first chunk.
  std::uint64_t end_ = 0;    ///< Of the last, where the chunk table starts.
  std::uint32_t chunk_count_ = 0;
};

}  // namespace nlpum::plugin

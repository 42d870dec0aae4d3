// SPDX-License-Identifier: MIT
// All calls to the LASzip library. It trusts its input, so it is never shown a user's file. It gets
// one checked chunk at a time, behind a header that is made here.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "read/las/stored_point.hpp"

namespace nlpum::plugin {

/// Throws, with the ways to get LASzip, if it cannot be used. `path` is the file that needs it.
void require_laszip(const std::string& path);

/// Gives the next bytes of a chunk, or none at its end. They stay valid until the next call.
using ByteSource = std::function<std::span<char>()>;

/// What LASzip must know of a file to decode its chunks.
struct LazCoding {
  LasHeader header;
  std::string record;  ///< The contents of the file's LASzip record.
};

/// The first layers of a chunk in point formats 6 to 10, in their order. That of x and y holds the
/// returns too.
enum class LazLayer { kXY, kZ, kClass, kFlags };

/// Decodes one chunk. Of a layered one it decodes the LazLayers, or just x, y and the `only` one.
class ChunkDecoder {
 public:
  ChunkDecoder(const LazCoding& coding, ByteSource source, std::optional<LazLayer> only = {});
  ChunkDecoder(const ChunkDecoder&) = delete;
  ChunkDecoder& operator=(const ChunkDecoder&) = delete;
  ~ChunkDecoder();

  /// Returns false if the bytes run out, or cannot be what an encoder wrote.
  [[nodiscard]] bool decode(std::span<StoredPoint> points);

  [[nodiscard]] std::uint64_t bytes_used() const;

 private:
  class Session;
  std::unique_ptr<Session> session_;
};

/// Decodes all fields of a chunk, and gives them to `take` as LAS records, a few at a time. Returns
/// false if the chunk is damaged.
[[nodiscard]] bool decode_records(const LazCoding& coding, std::span<char> chunk,
                                  std::uint64_t count,
                                  const std::function<void(std::string&)>& take);

/// Writes a LAS file of `count` points again as LAZ. Both must be on disk. Returns false if it
/// fails.
[[nodiscard]] bool compress_las(const std::string& from, const std::string& to,
                                std::uint64_t count);

/// Decodes the table of `count` chunks of `chunk_points` each into their starts, from the first
/// one's. Returns fewer if the table is damaged.
std::vector<std::uint64_t> decode_chunk_table(const LazCoding& coding, const std::string& table,
                                              std::uint32_t count, std::uint32_t chunk_points);

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "read/las/laz_file.hpp"

namespace nlpum::plugin {

/// The part of a lidar file that one thread works on.
struct PointBlock {
  std::string bytes;
  std::vector<LazChunk> chunks;
  std::vector<StoredPoint> decoded;  ///< Of a chunk that is too large to be one block.
};

/// The points of a job's split of a LAS or LAZ file, in blocks.
class PointBlocks {
 public:
  using Take = std::function<void(std::span<const StoredPoint>)>;

  PointBlocks() = default;
  PointBlocks(const PointBlocks&) = delete;
  PointBlocks& operator=(const PointBlocks&) = delete;
  virtual ~PointBlocks() = default;

  [[nodiscard]] virtual std::uint64_t point_count() const = 0;

  /// How many threads can be kept busy.
  [[nodiscard]] virtual int most_threads() const = 0;

  /// Reads the next block, or returns false. One thread at a time may call it.
  virtual bool fetch(PointBlock& block) = 0;

  /// Gives the block's points to `take`, in order. Threads may call it at the same time.
  virtual void decode(PointBlock& block, const Take& take) const = 0;

  /// Likewise, but gives whole records. It needs a job for which reads_attributes() holds.
  virtual void decode_whole(PointBlock& block,
                            const std::function<void(std::string&)>& take) const = 0;
};

/// Leaves out the COPC nodes, or the whole file, that `touches` rules out.
std::unique_ptr<PointBlocks> open_blocks(LasFile& file, const ReadJob& job, const BoxTest& touches);

/// Gives `take` the file's records with all their fields, in order and a block at a time. It leaves
/// out what `touches` rules out.
void read_records(LasFile& file, const BoxTest& touches,
                  const std::function<void(std::string&)>& take);

/// Cuts a file into splits of about that many points: ranges of records in LAS, of bytes in LAZ.
std::vector<InputSplit> split_lidar(const LasFile& file, std::uint64_t points);

}  // namespace nlpum::plugin

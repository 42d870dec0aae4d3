// SPDX-License-Identifier: MIT
#include "read/las/point_blocks.hpp"

#include <algorithm>
#include <bitset>
#include <cmath>
#include <utility>

#include "read/las/attributes.hpp"
#include "support/text.hpp"
#include "support/threads.hpp"

namespace nlpum::plugin {
namespace {

constexpr std::size_t kLasBlockBytes = std::size_t{256} << 10;  // Stays in a core's own cache.
constexpr int kMostLasThreads = 8;                              // More only queue for the file.
constexpr std::uint64_t kUsualChunkPoints = 50'000;
constexpr std::size_t kPointsAtOnce = 512;

/// The header's bounds, widened for writers that round them.
class StatedBounds {
 public:
  explicit StatedBounds(const LasHeader& header) : header_(header) {
    // Some writers leave them all at 0.
    const bool are_stated = header.low != std::array<double, 3>{} || header.high != header.low;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const double size = std::max(std::abs(header.low[axis]), std::abs(header.high[axis]));
      const double margin = 2 * std::abs(header.scale[axis]) + 1e-7 * size;
      low_[axis] = are_stated ? header.low[axis] - margin : -HUGE_VAL;
      high_[axis] = are_stated ? header.high[axis] + margin : HUGE_VAL;
    }
  }

  [[nodiscard]] Rectangle box() const { return {low_[0], low_[1], high_[0], high_[1]}; }

  [[nodiscard]] bool holds(const StoredPoint& point) const {
    const Point at = point.position(header_);
    return at.x >= low_[0] && at.x <= high_[0] && at.y >= low_[1] && at.y <= high_[1] &&
           at.z >= low_[2] && at.z <= high_[2];
  }

 private:
  const LasHeader& header_;
  std::array<double, 3> low_{};
  std::array<double, 3> high_{};
};

/// The bounds are believed only if they hold the first and last records. In LAZ only the first one
/// is not compressed.
bool is_ruled_out(LasFile& file, const BoxTest& touches) {
  const LasHeader& header = file.header();
  const StatedBounds bounds(header);
  if (!touches || header.point_count == 0 || touches(std::array{bounds.box()})[0]) return false;
  std::string bytes;
  const auto holds = [&](std::uint64_t start) {
    if (start + header.point_bytes > file.size()) return false;
    file.read(start, header.point_bytes, bytes);
    return bounds.holds(parse_record(bytes.data(), header));
  };
  if (header.is_compressed) return holds(header.points_start + 8) || holds(header.points_start);
  for (std::uint64_t i = 0; i < std::min<std::uint64_t>(header.point_count, 64); ++i) {
    if (!holds(header.points_start + i * header.point_bytes)) return false;
  }
  return holds(header.points_start + (header.point_count - 1) * header.point_bytes);
}

/// A decoder that has gone astray soon comes upon classes at random, or on zeros gives class 0.
bool are_suspect(const std::bitset<256>& classes) {
  constexpr std::size_t kMostUsual = 12;
  constexpr int kFirstUnusual = 80;
  return classes.count() > (classes[0] ? 1 : kMostUsual) || (classes >> kFirstUnusual).any();
}

class LasBlocks final : public PointBlocks {
 public:
  LasBlocks(LasFile& file, const InputSplit& split)
      : file_(file),
        header_(file.header()),
        end_(std::min(split.end, header_.point_count)),
        next_(std::min(split.first, end_)),
        count_(end_ - next_) {}

  [[nodiscard]] std::uint64_t point_count() const override { return count_; }
  [[nodiscard]] int most_threads() const override {
    return count_ * header_.point_bytes <= kLasBlockBytes ? 1 : kMostLasThreads;
  }

  bool fetch(PointBlock& block) override {
    const std::size_t count = std::min(kLasBlockBytes / header_.point_bytes, end_ - next_);
    if (count == 0) return false;
    file_.read(header_.points_start + next_ * header_.point_bytes, count * header_.point_bytes,
               block.bytes);
    next_ += count;
    return true;
  }

  void decode(PointBlock& block, const Take& take) const override {
    std::array<StoredPoint, kPointsAtOnce> points;
    for (std::size_t at = 0; at < block.bytes.size();) {
      std::size_t count = 0;
      for (; count < points.size() && at < block.bytes.size(); at += header_.point_bytes) {
        points[count++] = parse_record(&block.bytes[at], header_);
      }
      take(std::span(points).first(count));
    }
  }

  void decode_whole(PointBlock& block,
                    const std::function<void(std::string&)>& take) const override {
    take(block.bytes);
  }

 private:
  LasFile& file_;
  const LasHeader header_;
  const std::uint64_t end_;
  std::uint64_t next_;
  const std::uint64_t count_;
};

class LazBlocks final : public PointBlocks {
 public:
  LazBlocks(LasFile& file, const ReadJob& job, const BoxTest& touches)
      : file_(file),
        laz_(file),
        bounds_(file.header()),
        chunks_(laz_.chunks(touches)),
        uses_classes_(!job.options.classes.empty() || job.options.needs_ground()),
        largest_block_(reads_attributes(job.options)
                           ? UINT64_MAX
                           : std::clamp<std::uint64_t>(job.most_points / 4 / team_size(job.threads),
                                                       2 * kUsualChunkPoints, 1 << 22)) {
    std::erase_if(chunks_, [&](const LazChunk& chunk) {
      return chunk.start < job.split.first || chunk.start >= job.split.end;
    });
    for (const LazChunk& chunk : chunks_) count_ += chunk.points;
  }

  [[nodiscard]] std::uint64_t point_count() const override { return count_; }
  [[nodiscard]] int most_threads() const override {
    return static_cast<int>(std::max<std::size_t>(chunks_.size(), 1));
  }

  bool fetch(PointBlock& block) override {
    block.chunks.clear();
    block.decoded.clear();
    if (next_ == chunks_.size()) return false;
    const LazChunk first = chunks_[next_];
    if (first.points > largest_block_) {
      decode_piece(first, block.decoded);
      return true;
    }
    // Small neighbours are read together, which saves requests to a server.
    std::uint64_t end = first.start;
    std::uint64_t points = 0;
    do {
      block.chunks.push_back(chunks_[next_]);
      end += chunks_[next_].bytes;
      points += chunks_[next_++].points;
    } while (next_ < chunks_.size() && chunks_[next_].start == end &&
             points + chunks_[next_].points <= kUsualChunkPoints);
    file_.read(first.start, end - first.start, block.bytes);
    return true;
  }

  void decode(PointBlock& block, const Take& take) const override {
    take(block.decoded);
    std::array<StoredPoint, kPointsAtOnce> room;
    for (const LazChunk& chunk : block.chunks) {
      const std::string_view bytes(&block.bytes[chunk.start - block.chunks[0].start], chunk.bytes);
      laz_.check_head(chunk, bytes);
      std::string padded = laz_.padded(bytes);
      std::span<char> rest(padded);
      ChunkDecoder decoder(laz_.coding(), [&] { return std::exchange(rest, {}); });
      bool withholds = false;
      std::bitset<256> classes;
      for (std::uint64_t done = 0; done < chunk.points; done += room.size()) {
        const auto points = std::span(room).first(std::min(room.size(), chunk.points - done));
        decode_checked(chunk, decoder, points);
        withholds = withholds || std::ranges::any_of(points, &StoredPoint::is_withheld);
        for (const StoredPoint& point : points) classes[point.attributes.classification] = true;
        take(points);
      }
      laz_.check_end(chunk, decoder.bytes_used());
      laz_.check_z_layer(chunk, bytes, decoder);
      if (uses_classes_ && are_suspect(classes)) laz_.check_layer(chunk, bytes, LazLayer::kClass);
      if (withholds) laz_.check_layer(chunk, bytes, LazLayer::kFlags);
    }
  }

  void decode_whole(PointBlock& block,
                    const std::function<void(std::string&)>& take) const override {
    for (const LazChunk& chunk : block.chunks) {
      const std::span bytes(&block.bytes[chunk.start - block.chunks[0].start], chunk.bytes);
      laz_.check_head(chunk, {bytes.data(), bytes.size()});
      if (!decode_records(laz_.coding(), bytes, chunk.points, take)) laz_.fail_chunk(chunk);
    }
  }

 private:
  void decode_checked(const LazChunk& chunk, ChunkDecoder& decoder,
                      std::span<StoredPoint> points) const {
    if (!decoder.decode(points)) laz_.fail_chunk(chunk);
    for (const StoredPoint& point : points) {
      if (bounds_.holds(point)) continue;
      const Point at = point.position(file_.header());
      file_.fail("the point " + join({to_text(at.x), to_text(at.y), to_text(at.z)}) +
                 " in the chunk at byte " + std::to_string(chunk.start) +
                 " lies outside the header's bounds, so the file is damaged; copy it again, or if "
                 "only the bounds are wrong, mend them with `lasinfo -repair` or `pdal translate`");
    }
  }

  /// A chunk that is too large to hold is decoded by the thread that fetches, a piece at a time.
  void decode_piece(const LazChunk& chunk, std::vector<StoredPoint>& points) {
    constexpr std::uint64_t kPieceBytes = 1 << 20;
    if (!large_) {
      file_.read(chunk.start, std::min(chunk.bytes, kPieceBytes), piece_);
      laz_.check_head(chunk, piece_);
      large_.emplace(laz_.coding(), [this, rest = chunk]() mutable {
        file_.read(rest.start, std::min(rest.bytes, std::uint64_t{kPieceBytes}), piece_);
        rest.start += piece_.size();
        rest.bytes -= piece_.size();
        return std::span<char>(piece_);
      });
      points_left_ = chunk.points;
    }
    points.resize(std::min(points_left_, kUsualChunkPoints));
    decode_checked(chunk, *large_, points);
    points_left_ -= points.size();
    if (points_left_ > 0) return;
    laz_.check_end(chunk, large_->bytes_used());
    large_.reset();
    ++next_;
  }

  LasFile& file_;
  LazFile laz_;
  StatedBounds bounds_;
  std::vector<LazChunk> chunks_;
  const bool uses_classes_;
  const std::uint64_t largest_block_;
  std::uint64_t count_ = 0;
  std::size_t next_ = 0;
  std::string piece_;
  std::optional<ChunkDecoder> large_;
  std::uint64_t points_left_ = 0;
};

}  // namespace

std::unique_ptr<PointBlocks> open_blocks(LasFile& file, const ReadJob& job,
                                         const BoxTest& touches) {
  if (is_ruled_out(file, touches)) return std::make_unique<LasBlocks>(file, InputSplit{0, 0});
  if (file.header().is_compressed) return std::make_unique<LazBlocks>(file, job, touches);
  return std::make_unique<LasBlocks>(file, job.split);
}

void read_records(LasFile& file, const BoxTest& touches,
                  const std::function<void(std::string&)>& take) {
  if (is_ruled_out(file, touches)) return;
  PointBlock block;
  if (!file.header().is_compressed) {
    for (LasBlocks blocks(file, {}); blocks.fetch(block);) take(block.bytes);
    return;
  }
  LazFile laz(file);
  for (const LazChunk& chunk : laz.chunks(touches)) {
    file.read(chunk.start, chunk.bytes, block.bytes);
    laz.check_head(chunk, block.bytes);
    if (!decode_records(laz.coding(), block.bytes, chunk.points, take)) laz.fail_chunk(chunk);
  }
}

std::vector<InputSplit> split_lidar(const LasFile& file, std::uint64_t points) {
  std::uint64_t total = file.header().point_count;
  std::uint64_t step = points;
  if (file.header().is_compressed) {
    constexpr std::uint64_t kLeastBytes = 1 << 14;
    const std::uint64_t parts = total / std::max(points, kUsualChunkPoints) + 1;
    total = file.size();
    step = std::max(total / parts + 1, kLeastBytes);
  }
  std::vector<InputSplit> splits;
  for (std::uint64_t first = 0; first == 0 || first < total; first += step) {
    splits.push_back({first, first + step});
  }
  return splits;
}

}  // namespace nlpum::plugin

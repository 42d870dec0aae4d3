// SPDX-License-Identifier: MIT
// Byte positions and item numbers are those of the LAZ 1.4 specification.
#include "read/las/laz_file.hpp"

#include <algorithm>
#include <utility>

#include "read/las/copc.hpp"

namespace nlpum::plugin {
namespace {

constexpr std::uint32_t kVariableChunks = UINT32_MAX;
constexpr std::uint32_t kMostChunks = 1 << 24;
constexpr const char* kRewrite = "; rewrite it with `pdal translate`";

struct LazItem {
  int type;
  std::size_t bytes;
  std::size_t layers;
};

std::vector<LazItem> items_of(const LasHeader& header) {
  const auto is_one_of = [&](std::initializer_list<int> formats) {
    return std::ranges::count(formats, header.format) > 0;
  };
  const bool is_layered = header.format >= 6;
  std::vector<LazItem> items{is_layered ? LazItem{10, 30, 9} : LazItem{6, 20, 0}};
  if (is_one_of({1, 3, 4, 5})) items.push_back({7, 8, 0});  // Time.
  if (is_one_of({2, 3, 5})) items.push_back({8, 6, 0});     // Colour.
  if (is_one_of({4, 5})) items.push_back({9, 29, 0});       // Waveform.
  if (is_one_of({7})) items.push_back({11, 6, 1});          // Colour.
  if (is_one_of({8, 10})) items.push_back({12, 8, 2});      // Colour and infrared.
  if (is_one_of({9, 10})) items.push_back({13, 29, 1});     // Waveform.
  const std::size_t extra = header.point_bytes - kLasPointBytes[header.format];
  if (extra > 0) items.push_back(is_layered ? LazItem{14, extra, extra} : LazItem{0, extra, 0});
  return items;
}

/// No encoder starts a stream so, and LASzip's decoder would index out of its tables.
bool overflows_decoder(std::string_view bytes, std::uint64_t start) {
  return start < bytes.size() && bytes.substr(start).starts_with("\xFF\xFF\xFF\xFF");
}

}  // namespace

LazFile::LazFile(LasFile& file)
    : file_(file), coding_{file.header(), file.record("laszip encoded", 22204)} {
  require_laszip(file.path());
  check_items();
  find_table();
}

void LazFile::check_items() {
  const std::vector<LazItem> items = items_of(coding_.header);
  std::string& record = coding_.record;
  const auto word = [&](std::size_t at) { return load<std::uint16_t>(&record[at]); };
  const std::size_t size = 34 + 6 * items.size();
  bool fits = record.size() >= size && word(0) >= 1 && word(0) <= 3 && word(2) == 0 &&
              word(32) == items.size();
  for (std::size_t i = 0; fits && i < items.size(); ++i) {
    const int version = word(38 + 6 * i);
    fits = word(34 + 6 * i) == items[i].type && word(36 + 6 * i) == items[i].bytes &&
           (items[i].layers > 0 ? version >= 3 : version >= 1);
    layers_ += items[i].layers;
  }
  if (!fits) file_.fail_as_damaged("the record that says how it is compressed is missing or wrong");
  record.resize(size);
  is_chunked_ = word(0) > 1;
  chunk_points_ = load<std::uint32_t>(&record[12]);
  if (chunk_points_ == 0) chunk_points_ = kVariableChunks;
}

void LazFile::find_table() {
  start_ = coding_.header.points_start;
  end_ = file_.size();
  if (!is_chunked_ || coding_.header.point_count == 0) return;
  std::string bytes;
  const auto word_at = [&](std::uint64_t position) {
    if (position > file_.size() - 8) file_.fail_as_damaged("the file is cut short");
    file_.read(position, 8, bytes);
    return load<std::uint64_t>(bytes.data());
  };
  end_ = word_at(start_);
  start_ += 8;
  // A writer that could not seek has put the position last.
  if (end_ == UINT64_MAX) end_ = word_at(file_.size() - 8);
  if (end_ < start_) fail_table();
  word_at(end_);
  chunk_count_ = load<std::uint32_t>(&bytes[4]);
  if (load<std::uint32_t>(bytes.data()) != 0 || chunk_count_ == 0 ||
      chunk_count_ > (end_ - start_) / coding_.header.point_bytes + 1) {
    fail_table();
  }
  if (chunk_count_ > kMostChunks) file_.fail(std::string("it has over 2^24 chunks") + kRewrite);
}

std::vector<LazChunk> LazFile::chunks(const BoxTest& touches) {
  const std::uint64_t count = coding_.header.point_count;
  if (count == 0) return {};
  if (!is_chunked_) return {{start_, end_ - start_, count}};
  if (chunk_points_ != kVariableChunks) return chunks_from_table();
  if (auto nodes = copc_chunks(file_, start_, end_, touches)) return std::move(*nodes);
  if (layers_ > 0) return chunks_from_heads();
  if (chunk_count_ == 1) return {{start_, end_ - start_, count}};
  file_.fail(std::string("chunks of varying size are read only in point formats 6 to 10") +
             kRewrite);
}

std::vector<LazChunk> LazFile::chunks_from_table() {
  const std::uint64_t points = coding_.header.point_count;
  const std::uint64_t count = (points - 1) / chunk_points_ + 1;
  // Some writers end with an empty chunk.
  const bool ends_empty = points % chunk_points_ == 0 && chunk_count_ == count + 1;
  if (chunk_count_ != count && !ends_empty) fail_table();
  // LASzip seeks by a 32-bit number.
  if (points > UINT32_MAX) {
    if (layers_ > 0) return chunks_from_heads();
    file_.fail("it has over 2^32 points in a format below 6; split it with `pdal tile`");
  }
  std::string table;
  file_.read(end_, std::min(file_.size() - end_, 64 + 8 * count), table);
  if (overflows_decoder(table, 8)) fail_table();
  std::vector<std::uint64_t> starts =
      decode_chunk_table(coding_, table, chunk_count_, chunk_points_);
  if (starts.size() != chunk_count_) fail_table();
  starts.push_back(end_ - start_);

  std::vector<LazChunk> chunks;
  for (std::uint64_t i = 0; i < count; ++i) {
    if (starts[i + 1] > starts.back() || starts[i + 1] < starts[i] + head_bytes()) fail_table();
    chunks.push_back({start_ + starts[i], starts[i + 1] - starts[i],
                      std::min<std::uint64_t>(chunk_points_, points - i * chunk_points_)});
  }
  return chunks;
}

std::vector<LazChunk> LazFile::chunks_from_heads() {
  std::vector<LazChunk> chunks;
  std::string head;
  std::uint64_t points = 0;
  for (std::uint64_t start = start_; points < coding_.header.point_count;) {
    if (chunks.size() == chunk_count_ || start + head_bytes() > end_) fail_table();
    file_.read(start, head_bytes(), head);
    chunks.push_back(layered_chunk(start, head));
    start += chunks.back().bytes;
    points += chunks.back().points;
    if (start > end_ || points > coding_.header.point_count) fail_table();
  }
  return chunks;
}

// A chunk starts with one plain record. A layered one goes on with its count and its layers' sizes.
std::size_t LazFile::head_bytes() const { return coding_.header.point_bytes + 4 + 4 * layers_; }

LazChunk LazFile::layered_chunk(std::uint64_t start, std::string_view head) const {
  const char* numbers = &head[coding_.header.point_bytes];
  LazChunk chunk{start, head_bytes(), load<std::uint32_t>(numbers)};
  for (std::size_t layer = 1; layer <= layers_; ++layer) {
    if (overflows_decoder(head, chunk.bytes)) fail_chunk(chunk);
    chunk.bytes += load<std::uint32_t>(numbers + 4 * layer);
  }
  return chunk;
}

void LazFile::check_head(const LazChunk& chunk, std::string_view head) const {
  if (head.size() < head_bytes()) fail_chunk(chunk);
  if (layers_ == 0) {
    if (overflows_decoder(head, coding_.header.point_bytes)) fail_chunk(chunk);
    return;
  }
  const LazChunk stated = layered_chunk(chunk.start, head);
  const bool has_positions = load<std::uint32_t>(&head[coding_.header.point_bytes + 4]) >= 4;
  if (stated.points != chunk.points || stated.bytes != chunk.bytes || !has_positions)
    fail_chunk(chunk);
}

void LazFile::check_end(const LazChunk& chunk, std::uint64_t bytes_used) const {
  if (is_chunked_ && layers_ == 0 && bytes_used != chunk.bytes) fail_chunk(chunk);
}

bool LazFile::has_layer(std::string_view bytes, LazLayer layer) const {
  const std::size_t size = coding_.header.point_bytes + 4 + 4 * static_cast<std::size_t>(layer);
  return layers_ > 0 && load<std::uint32_t>(&bytes[size]) > 0;
}

std::string LazFile::with_layer_resized(std::string_view bytes, LazLayer layer, int by) const {
  std::string copy(bytes);
  char* sizes = &copy[coding_.header.point_bytes + 4];
  std::size_t end = head_bytes();
  const auto number = static_cast<std::size_t>(layer);
  for (std::size_t i = 0; i <= number; ++i) end += load<std::uint32_t>(sizes + 4 * i);
  store<std::uint32_t>(load<std::uint32_t>(sizes + 4 * number) + by, sizes + 4 * number);
  return by > 0 ? copy.insert(end, by, '\0') : copy.erase(end + by, -by);
}

std::string LazFile::padded(std::string_view bytes) const {
  constexpr int kPadding = 128;
  return has_layer(bytes, LazLayer::kZ) ? with_layer_resized(bytes, LazLayer::kXY, kPadding)
                                        : std::string(bytes);
}

void LazFile::check_z_layer(const LazChunk& chunk, std::string_view bytes,
                            ChunkDecoder& decoder) const {
  // A layer that is used up nearly always runs out within a few more points, unless the
  // heights are very even.
  std::array<StoredPoint, 8> room;
  if (has_layer(bytes, LazLayer::kZ) && decoder.decode(room))
    check_layer(chunk, bytes, LazLayer::kZ);
}

void LazFile::check_layer(const LazChunk& chunk, std::string_view bytes, LazLayer layer) const {
  if (!has_layer(bytes, layer)) return;
  std::array<StoredPoint, 64> room;
  std::string shorter = with_layer_resized(bytes, layer, -1);
  std::span<char> rest(shorter);
  ChunkDecoder again(
      coding_, [&] { return std::exchange(rest, {}); }, layer);
  for (std::uint64_t done = 0; done < chunk.points; done += room.size()) {
    if (!again.decode(std::span(room).first(std::min(room.size(), chunk.points - done)))) return;
  }
  fail_chunk(chunk);
}

void LazFile::fail_chunk(const LazChunk& chunk) const {
  file_.fail_as_damaged("the chunk of points at byte " + std::to_string(chunk.start) +
                        " is damaged or cut short");
}

void LazFile::fail_table() const {
  file_.fail_as_damaged(
      "the table of chunks is damaged or cut short, or does not match the count of points");
}

}  // namespace nlpum::plugin

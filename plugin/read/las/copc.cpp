// SPDX-License-Identifier: MIT
// Byte positions are those of the COPC 1.0 specification.
#include "read/las/copc.hpp"

#include <algorithm>
#include <cmath>

namespace nlpum::plugin {
namespace {

constexpr std::size_t kInfoBytes = 160;
constexpr std::size_t kEntryBytes = 32;
constexpr std::uint64_t kMostPageBytes = std::uint64_t{1} << 29;  // Of all pages together.
constexpr int kDeepestLevel = 31;

[[noreturn]] void fail_octree(const LasFile& file) {
  file.fail_as_damaged("the COPC index is damaged or cut short");
}

/// The octree's root.
struct Cube {
  double x;
  double y;
  double half_side;

  /// Its centre and the header's bounds come from the same points, unless one is damaged.
  [[nodiscard]] bool holds(const LasHeader& header) const {
    const double reach = 1.001 * half_side + std::abs(header.scale[0]) + std::abs(header.scale[1]);
    return std::isfinite(reach) && header.low[0] >= x - reach && header.high[0] <= x + reach &&
           header.low[1] >= y - reach && header.high[1] <= y + reach;
  }
};

Rectangle box_of(const char* entry, const Cube& cube, const LasFile& file) {
  const auto level = load<std::uint32_t>(entry);
  const auto column = load<std::uint32_t>(entry + 4);
  const auto row = load<std::uint32_t>(entry + 8);
  if (level > kDeepestLevel || (column | row) >> level != 0) fail_octree(file);
  const double side = std::ldexp(2 * cube.half_side, -static_cast<int>(level));
  const double x = cube.x - cube.half_side + column * side;
  const double y = cube.y - cube.half_side + row * side;
  // A writer may have rounded a point after it chose the node.
  const double margin = std::abs(file.header().scale[0]) + std::abs(file.header().scale[1]);
  return {x - margin, y - margin, x + side + margin, y + side + margin};
}

}  // namespace

std::optional<std::vector<LazChunk>> copc_chunks(LasFile& file, std::uint64_t start,
                                                 std::uint64_t end, const BoxTest& touches) {
  const std::string info = file.record("copc", 1);
  if (info.size() < kInfoBytes) return std::nullopt;
  const Cube cube{load<double>(info.data()), load<double>(&info[8]), load<double>(&info[24])};
  const bool can_skip = touches && cube.holds(file.header());

  std::vector<LazChunk> pages{{load<std::uint64_t>(&info[40]), load<std::uint64_t>(&info[48])}};
  std::vector<LazChunk> chunks;
  // This also ends a circle of pages.
  std::uint64_t bytes_left = std::min(file.size(), kMostPageBytes);
  std::uint64_t points = 0;
  bool has_all_pages = true;
  std::string page;
  while (!pages.empty()) {
    const LazChunk place = pages.back();
    pages.pop_back();
    if (place.bytes > bytes_left || place.start > file.size() - place.bytes ||
        place.bytes % kEntryBytes != 0) {
      fail_octree(file);
    }
    bytes_left -= place.bytes;
    file.read(place.start, place.bytes, page);

    std::vector<Rectangle> boxes;
    for (std::size_t at = 0; at < page.size(); at += kEntryBytes) {
      boxes.push_back(box_of(&page[at], cube, file));
    }
    const std::vector<bool> wanted = can_skip ? touches(boxes) : std::vector(boxes.size(), true);
    for (std::size_t i = 0; i < boxes.size(); ++i) {
      const char* entry = &page[i * kEntryBytes];
      const LazChunk node{load<std::uint64_t>(entry + 16), load<std::uint32_t>(entry + 24),
                          load<std::uint32_t>(entry + 28)};
      if (node.points == UINT32_MAX) {
        if (wanted[i]) pages.push_back(node);
        has_all_pages = has_all_pages && wanted[i];
      } else if (node.points > 0) {
        if (node.start < start || node.start > end || node.bytes > end - node.start)
          fail_octree(file);
        points += node.points;
        if (wanted[i]) chunks.push_back(node);
      }
    }
  }

  const std::uint64_t promised = file.header().point_count;
  if (points > promised || (has_all_pages && points < promised)) fail_octree(file);
  std::ranges::sort(chunks, {}, &LazChunk::start);
  const auto overlap = [](const LazChunk& a, const LazChunk& b) {
    return a.start + a.bytes > b.start;
  };
  if (std::ranges::adjacent_find(chunks, overlap) != chunks.end()) fail_octree(file);
  return chunks;
}

}  // namespace nlpum::plugin

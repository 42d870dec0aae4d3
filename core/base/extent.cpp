// SPDX-License-Identifier: MIT
#include "base/extent.hpp"

#include <vector>

#include "base/parallel.hpp"

namespace nlpum::adaptive {

Extent measure(std::span<const Point> points, int threads) {
  constexpr std::size_t kChunk = 1 << 15;
  std::vector<Extent> parts(points.size() / kChunk + 1);
  parallel_chunks(points.size(), kChunk, threads, [&](std::size_t first, std::size_t count) {
    Extent part;
    for (const Point& point : points.subspan(first, count)) {
      part.box.x.add(point.x);
      part.box.y.add(point.y);
      part.heights.add(point.z);
    }
    parts[first / kChunk] = part;
  });
  Extent whole;
  for (const Extent& part : parts) {
    whole.add(part);
  }
  return whole;
}

}  // namespace nlpum::adaptive

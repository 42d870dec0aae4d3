// SPDX-License-Identifier: MIT
#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "base/interpolator.hpp"
#include "base/parallel.hpp"
#include "nlpum/surface.hpp"
#include "surface/checks.hpp"

namespace nlpum {
namespace {

constexpr std::size_t kLargestChunk = 4096;
constexpr std::size_t kSmallestChunk = 256;

struct Query {
  double x;
  double y;
  std::size_t index;
};

using Chunk = std::span<Query>;

/// Splits a chunk at the median of its longer side.
std::pair<Chunk, Chunk> halve(Chunk chunk) {
  const auto by_x = [](const Query& a, const Query& b) { return a.x < b.x; };
  const auto by_y = [](const Query& a, const Query& b) { return a.y < b.y; };
  const auto [left, right] = std::minmax_element(chunk.begin(), chunk.end(), by_x);
  const auto [bottom, top] = std::minmax_element(chunk.begin(), chunk.end(), by_y);
  const std::size_t half = chunk.size() / 2;
  const auto middle = chunk.subspan(half).begin();
  if (right->x - left->x > top->y - bottom->y) {
    std::nth_element(chunk.begin(), middle, chunk.end(), by_x);
  } else {
    std::nth_element(chunk.begin(), middle, chunk.end(), by_y);
  }
  return {chunk.first(half), chunk.subspan(half)};
}

/// Groups the queries into compact chunks, so that few chunks need to fit the same patch.
std::vector<Chunk> split(Chunk queries, int threads) {
  const std::size_t limit = std::clamp(queries.size() / threads, kSmallestChunk, kLargestChunk);
  std::vector<Chunk> chunks{queries};
  while (chunks.back().size() > limit) {  // The last chunk is never smaller than another.
    std::vector<Chunk> halves(2 * chunks.size());
    parallel_for(chunks.size(), threads, [&](std::size_t i) {
      const auto [first, second] = halve(chunks[i]);
      halves[2 * i] = first;
      halves[2 * i + 1] = second;
    });
    chunks = std::move(halves);
  }
  return chunks;
}

}  // namespace

std::vector<double> Surface::evaluate(std::span<const double> x, std::span<const double> y) const {
  check_positions(x, y);
  if (x.empty()) {
    return {};
  }
  std::vector<Query> queries(x.size());
  for (std::size_t i = 0; i < x.size(); ++i) {
    queries[i] = {x[i], y[i], i};
  }
  const std::vector<Chunk> chunks = split(queries, threads_);
  std::vector<double> values(x.size());
  parallel_for(chunks.size(), threads_, [&](std::size_t c) {
    const Chunk chunk = chunks[c];
    std::vector<Point> positions(chunk.size());
    for (std::size_t i = 0; i < chunk.size(); ++i) {
      positions[i] = {chunk[i].x, chunk[i].y, 0};
    }
    interpolator_->sample(positions);
    for (std::size_t i = 0; i < chunk.size(); ++i) {
      values[chunk[i].index] = positions[i].z;
    }
  });
  return values;
}

}  // namespace nlpum

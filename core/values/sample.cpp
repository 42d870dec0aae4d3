// SPDX-License-Identifier: MIT
#include "values/sample.hpp"

#include <bit>

namespace nlpum::values {
namespace {

/// The finaliser of SplitMix64.
std::uint64_t stirred(std::uint64_t bits) {
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
  return bits ^ (bits >> 31);
}

}  // namespace

void Sample::add(std::span<const Point> points) {
  // Adding 0 makes -0 the same position as 0.
  const auto bits = [](double value) { return std::bit_cast<std::uint64_t>(value + 0.0); };
  for (const Point& point : points) {
    const std::uint64_t key = stirred(stirred(bits(point.x) + 1) ^ bits(point.y));
    if (stations_.size() == kMostPositions && key > stations_.rbegin()->first) continue;
    auto& [mean, count] = stations_[key];
    ++count;
    mean = {point.x, point.y, mean.z + (point.z - mean.z) / static_cast<double>(count)};
    if (stations_.size() > kMostPositions) stations_.erase(std::prev(stations_.end()));
  }
}

std::vector<Point> Sample::points() const {
  std::vector<Point> points;
  points.reserve(stations_.size());
  for (const auto& [key, station] : stations_) points.push_back(station.mean);
  return points;
}

}  // namespace nlpum::values

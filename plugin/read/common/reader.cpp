// SPDX-License-Identifier: MIT
#include "read/common/reader.hpp"

#include <algorithm>
#include <cstdint>
#include <memory>
#include <new>

#include "platform/memory.hpp"

namespace nlpum::plugin {

void ReadJob::hand_over_if_full(SourcePoints& cloud) const {
  if (cloud.points.size() < most_points) return;
  keep(0, cloud);
  reserve(static_cast<double>(most_points), cloud);
}

void ReadJob::reserve(double expected, SourcePoints& cloud) const {
  // Growing by copies would double the peak memory. Room that is never filled is never resident.
  constexpr double kLastBlock = 1 << 16;
  try {
    cloud.points.reserve(static_cast<std::size_t>(
        std::min(expected, static_cast<double>(most_points)) + kLastBlock));
  } catch (const std::bad_alloc&) {
    return;  // The guess may be far too high; the points that really come may still fit.
  }
  // Faulting in small pages would take a good part of the time that parsing does.
  prefer_huge_pages(cloud.points.data(), cloud.points.capacity() * sizeof(Point));
}

void SingleLayerReader::read(const ReadJob& job) {
  ReadJob only = job;
  only.keep = [&](std::size_t /*band*/, SourcePoints& cloud) {
    for (std::size_t band = 1; band < job.options.band_count(); ++band) {
      SourcePoints copy = cloud;
      job.keep(band, copy);
    }
    job.keep(0, cloud);
  };
  SourcePoints rest = read_points(only);
  only.keep(0, rest);
}

}  // namespace nlpum::plugin

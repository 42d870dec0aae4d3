// SPDX-License-Identifier: MIT
#include "read/common/reader.hpp"

#include <algorithm>
#include <cerrno>
#include <cmath>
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

InputFile open_input(const std::string& path) {
  InputFile file(VSIFOpenL(path.c_str(), "rb"), VSIFCloseL);
  if (!file) throw std::runtime_error("cannot open " + path + ": " + VSIStrerror(errno));
  return file;
}

std::string first_bytes(const std::string& path, std::size_t count) {
  const InputFile file(VSIFOpenL(path.c_str(), "rb"), VSIFCloseL);
  std::string bytes(count, '\0');
  bytes.resize(file ? VSIFReadL(bytes.data(), 1, count, file.get()) : 0);
  return bytes;
}

void add_checked(const Point& point, SourcePoints& cloud) {
  if (std::isinf(point.x) || std::isinf(point.y) || std::isinf(point.z)) {
    throw std::invalid_argument("a coordinate or value is not finite");
  }
  if (std::isnan(point.x) || std::isnan(point.y) || std::isnan(point.z)) {
    ++cloud.without_value;
  } else {
    cloud.points.push_back(point);
  }
}

void fail_record(const ReadJob& job, const std::string& place, const std::string& reason,
                 SourcePoints& cloud) {
  const std::string fault = place + ": " + reason;
  if (!job.options.skip_failures)
    throw std::runtime_error(job.path + ", " + fault + "; correct it, or give -skipfailures");
  if (cloud.bad_records++ == 0) cloud.first_failure = fault;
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

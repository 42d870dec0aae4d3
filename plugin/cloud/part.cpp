// SPDX-License-Identifier: MIT
#include "cloud/part.hpp"

#include <algorithm>
#include <random>
#include <utility>

namespace nlpum::plugin {
namespace {

std::size_t noise_offset(const Slice& slice) {
  return slice.total * sizeof(Point) + slice.first * sizeof(double);
}

std::size_t groups_offset(const Slice& slice) {
  return slice.total * (sizeof(Point) + sizeof(double)) + slice.first * sizeof(GroupId);
}

/// At random, since every n-th point of a scan or a raster may fall on one line.
std::vector<Point> sample_of(std::span<const Point> points, std::size_t batch_points) {
  std::mt19937_64 random(points.size());
  std::vector<Point> sample((points.size() * kSamplesPerBatch + batch_points - 1) / batch_points);
  for (std::size_t i = 0; i < sample.size(); ++i) {
    sample[i] = points[(i * points.size() + random() % points.size()) / sample.size()];
  }
  return sample;
}

}  // namespace

void Slice::save(const PointBatch& batch, std::size_t start) const {
  file.write(first * sizeof(Point), std::as_bytes(std::span(batch.points).subspan(start, count)));
  if (has_noise) {
    file.write(noise_offset(*this), std::as_bytes(std::span(batch.noise).subspan(start, count)));
  }
  if (has_groups) {
    file.write(groups_offset(*this), std::as_bytes(std::span(batch.groups).subspan(start, count)));
  }
}

PointBatch load(std::span<const Slice> slices) {
  std::size_t total = 0;
  for (const Slice& slice : slices) total += slice.count;
  PointBatch batch{std::vector<Point>(total), std::vector<double>(slices[0].has_noise ? total : 0)};
  batch.groups.resize(slices[0].has_groups ? total : 0);
  std::size_t done = 0;
  for (const Slice& slice : slices) {
    const auto room = [&](auto& items) {
      return std::as_writable_bytes(std::span(items).subspan(done, slice.count));
    };
    slice.file.read(slice.first * sizeof(Point), room(batch.points));
    if (slice.has_noise) slice.file.read(noise_offset(slice), room(batch.noise));
    if (slice.has_groups) slice.file.read(groups_offset(slice), room(batch.groups));
    done += slice.count;
  }
  return batch;
}

std::vector<Part> PartWriter::write(const PartLocation& location, const PointBatch& batch) {
  PartWriter writer(location);
  for (std::size_t done = 0; done < batch.points.size(); done += location.batch_points) {
    writer.save(batch, done, std::min(location.batch_points, batch.points.size() - done));
  }
  return writer.finish();
}

void PartWriter::add(const PointBatch& batch) {
  const std::size_t most = location_.batch_points;
  for (std::size_t done = 0, count = 0; done < batch.points.size(); done += count) {
    count = std::min(batch.points.size() - done, most - waiting_.points.size());
    if (count == most) {
      save(batch, done, count);
      continue;
    }
    waiting_.points.reserve(most);
    waiting_.append(batch, done, count);
    if (waiting_.points.size() == most) save(std::exchange(waiting_, {}), 0, most);
  }
}

std::vector<Part> PartWriter::finish() {
  if (const std::size_t count = waiting_.points.size()) save(std::exchange(waiting_, {}), 0, count);
  return std::move(parts_);
}

void PartWriter::save(const PointBatch& batch, std::size_t first, std::size_t count) {
  const Slice slice{File(location_.prefix + std::to_string(parts_.size())),
                    count,
                    !batch.noise.empty(),
                    0,
                    count,
                    !batch.groups.empty()};
  slice.save(batch, first);
  const auto points = std::span(batch.points).subspan(first, count);
  parts_.push_back(
      {slice, adaptive::measure(points, 1), sample_of(points, location_.batch_points)});
}

}  // namespace nlpum::plugin

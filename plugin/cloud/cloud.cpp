// SPDX-License-Identifier: MIT
#include "cloud/cloud.hpp"

#include "platform/memory.hpp"
#include "platform/spill.hpp"

namespace nlpum::plugin {

std::size_t Cloud::size() const {
  std::size_t count = held_.points.size();
  for (const Part& part : parts_) count += part.slice.count;
  return count;
}

Extent Cloud::extent() const {
  Extent whole = held_extent_;
  for (const Part& part : parts_) whole.add(part.extent);
  return whole;
}

PartLocation Cloud::new_location() const {
  return {workspace_->new_path(), workspace_->budget().batch_points};
}

void Cloud::adopt(std::vector<Part> parts) {
  for (Part& part : parts) {
    part.slice.file = workspace_->own(part.slice.file.path());
    parts_.push_back(std::move(part));
  }
}

void Cloud::drop_noise() {
  held_.noise = std::vector<double>();
  for (Part& part : parts_) part.slice.has_noise = false;
}

void Cloud::append(Cloud other) {
  if (other.size() == 0) return;
  if (size() == 0) {
    *this = std::move(other);
  } else if (!workspace_ && !other.workspace_) {
    held_.append(other.held_, 0, other.size());
    held_extent_.add(other.held_extent_);
  } else {
    if (!workspace_) workspace_ = other.workspace_;
    adopt(PartWriter::write(new_location(), take_held()));
    adopt(PartWriter::write(new_location(), other.take_held()));
    parts_.insert(parts_.end(), other.parts_.begin(), other.parts_.end());
  }
}

void CloudBuilder::hold(PointBatch batch) {
  // Only large arrays go back to the system as they are freed, so small batches are joined.
  constexpr std::size_t kJoined = 2 * kLargeArray / sizeof(Point);
  const std::size_t count = batch.points.size();
  if (held_.empty() || count >= kJoined || writer_) return held_.push_back(std::move(batch));
  if (held_.back().points.size() + count > held_.back().points.capacity())
    held_.emplace_back().points.reserve(kJoined);
  held_.back().append(batch, 0, count);
}

void CloudBuilder::add(PointBatch batch) {
  if (batch.points.empty()) return;
  // A batch that was mostly clipped away gives its spare memory back.
  if (batch.points.size() < batch.points.capacity() / 2) {
    batch.points.shrink_to_fit();
    batch.noise.shrink_to_fit();
  }
  count_ += batch.points.size();
  hold(std::move(batch));
  if (!stored_.workspace() || count_ < most_held_) return;
  if (!writer_) writer_.emplace(stored_.new_location());
  for (PointBatch& waiting : held_) writer_->add(std::exchange(waiting, {}));
  held_.clear();
}

Cloud CloudBuilder::finish() {
  if (writer_) stored_.adopt(writer_->finish());
  if (held_.empty()) return std::move(stored_);
  PointBatch whole = std::move(held_[0]);
  whole.points.reserve(count_);
  prefer_huge_pages(whole.points.data(), count_ * sizeof(Point));
  for (PointBatch& waiting : std::span(held_).subspan(1)) {
    const PointBatch batch = std::move(waiting);  // Freed as soon as it is copied.
    whole.append(batch, 0, batch.points.size());
  }
  return {std::move(whole), threads_};
}

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#include "cloud/cloud_builder.hpp"

namespace nlpum::plugin {

void CloudBuilder::add(PointBatch batch) {
  if (batch.points.empty()) return;
  // What a clip leaves of a large batch must not keep all its room.
  if (batch.points.size() < batch.points.capacity() / 2) {
    batch.points.shrink_to_fit();
    batch.noise.shrink_to_fit();
  }
  count_ += batch.points.size();
  held_.push_back(std::move(batch));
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
  for (PointBatch& waiting : std::span(held_).subspan(1)) {
    const PointBatch batch = std::move(waiting);  // Freed as soon as it is copied.
    whole.append(batch, 0, batch.points.size());
  }
  return {std::move(whole), threads_};
}

}  // namespace nlpum::plugin

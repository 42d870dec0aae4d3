// SPDX-License-Identifier: MIT
#include "cloud/cloud.hpp"

namespace nlpum::plugin {

std::size_t Cloud::size() const {
  std::size_t count = held_.points.size();
  for (const Part& part : parts_) count += part.slice.count;
  return count;
}

Extent Cloud::extent() const {
  Extent whole = adaptive::measure(held_.points, threads_);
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

}  // namespace nlpum::plugin

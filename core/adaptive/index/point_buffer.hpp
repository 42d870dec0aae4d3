// SPDX-License-Identifier: MIT
#pragma once

#include <cstddef>
#include <memory>

#include "nlpum/geometry.hpp"

namespace nlpum::adaptive {

/// Room for points that is left untouched, so that the threads that fill it share the page faults.
class PointBuffer {
 public:
  explicit PointBuffer(std::size_t count)
      : points_(static_cast<Point*>(::operator new(count * sizeof(Point)))) {}

  [[nodiscard]] Point* data() const { return points_.get(); }

 private:
  struct Release {
    void operator()(Point* points) const { ::operator delete(points); }
  };
  std::unique_ptr<Point, Release> points_;
};

}  // namespace nlpum::adaptive

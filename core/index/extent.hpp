// SPDX-License-Identifier: MIT
#pragma once

#include <span>

#include "index/box.hpp"
#include "nlpum/geometry.hpp"

namespace nlpum::adaptive {

struct Extent {
  Box box;
  Range heights;

  void add(const Extent& other) {
    box.add(other.box);
    heights.add(other.heights);
  }
};

Extent measure(std::span<const Point> points, int threads);

}  // namespace nlpum::adaptive

// SPDX-License-Identifier: MIT
// Ranges, discs and boxes. This is one of the few private headers that plugin/ may include.
#pragma once

#include <algorithm>
#include <limits>
#include <span>

#include "nlpum/geometry.hpp"

namespace nlpum::adaptive {

struct Range {
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();

  void add(double value) { add(Range{value, value}); }
  void add(const Range& other) {
    low = std::min(low, other.low);
    high = std::max(high, other.high);
  }
  [[nodiscard]] double length() const { return high - low; }
  [[nodiscard]] double middle() const { return low + length() / 2; }
  [[nodiscard]] double nearest(double value) const {
    return std::max(std::max(low - value, value - high), 0.0);
  }
  [[nodiscard]] double farthest(double value) const { return std::max(value - low, high - value); }
};

constexpr double square(double value) { return value * value; }

struct Disc {
  double x = 0;
  double y = 0;
  double radius = 0;
};

struct Box {
  Range x;
  Range y;

  void add(const Box& other) {
    x.add(other.x);
    y.add(other.y);
  }
  [[nodiscard]] double side() const { return std::max(x.length(), y.length()); }
  [[nodiscard]] bool holds(double at_x, double at_y) const {
    return at_x >= x.low && at_x <= x.high && at_y >= y.low && at_y <= y.high;
  }
  [[nodiscard]] bool holds(const Disc& disc) const {
    return holds(disc.x - disc.radius, disc.y - disc.radius) &&
           holds(disc.x + disc.radius, disc.y + disc.radius);
  }
  [[nodiscard]] bool meets(const Box& other) const {
    return x.low <= other.x.high && other.x.low <= x.high && y.low <= other.y.high &&
           other.y.low <= y.high;
  }
  [[nodiscard]] double nearest_squared(double from_x, double from_y) const {
    return square(x.nearest(from_x)) + square(y.nearest(from_y));
  }
  [[nodiscard]] double farthest_squared(double from_x, double from_y) const {
    return square(x.farthest(from_x)) + square(y.farthest(from_y));
  }
};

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

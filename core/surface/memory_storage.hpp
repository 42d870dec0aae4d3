// SPDX-License-Identifier: MIT
#pragma once

#include <algorithm>
#include <limits>
#include <span>
#include <utility>
#include <vector>

#include "adaptive/validation/outliers.hpp"

namespace nlpum {

/// The Storage of preparation.hpp for points in memory. A cloud is one batch.
struct MemoryStorage {
  struct Cloud {
    std::vector<Point> points;
    std::vector<double> noise;  ///< Of each point, or empty.

    [[nodiscard]] std::size_t size() const { return points.size(); }
  };

  struct Tree {
    adaptive::PointTree tree;

    [[nodiscard]] adaptive::PointTree open() const { return tree; }
  };

  template <class Item>
  struct Array {
    adaptive::Buffer<Item> buffer;

    void write(std::size_t first, std::span<const Item> items) const {
      std::ranges::copy(items, buffer.data() + first);
    }
    [[nodiscard]] adaptive::Buffer<Item> map() const { return buffer; }
  };

  template <class Value>
  struct Shared {
    const Value* value;

    [[nodiscard]] const Value& load() const { return *value; }
  };

  using BatchRef = Shared<Cloud>;

  static Cloud new_cloud() { return {}; }

  template <class Item>
  static Array<Item> new_array(std::size_t count) {
    return {adaptive::Buffer<Item>(count)};
  }

  template <class Value>
  static Shared<Value> share(const Value& value) {
    return {&value};
  }

  static void append(Cloud& cloud, const std::vector<Point>& points) {
    cloud.points.insert(cloud.points.end(), points.begin(), points.end());
    cloud.noise.resize(cloud.noise.empty() ? 0 : cloud.size());
  }

  static std::vector<BatchRef> batches(const Cloud& cloud) { return {share(cloud)}; }

  static Cloud without(const Cloud& cloud, const std::vector<adaptive::Indices>& indices) {
    Cloud rest;
    auto next = indices[0].begin();
    for (std::size_t i = 0; i < cloud.size(); ++i) {
      if (next != indices[0].end() && *next == i) {
        ++next;
        continue;
      }
      rest.points.push_back(cloud.points[i]);
      if (!cloud.noise.empty()) {
        rest.noise.push_back(cloud.noise[i]);
      }
    }
    return rest;
  }

  [[nodiscard]] Tree index(Cloud cloud, double cell_size) const {
    return {
        adaptive::PointTree(std::move(cloud.points), cell_size, threads, std::move(cloud.noise))};
  }

  static std::size_t probes_in_a_task() { return std::numeric_limits<std::size_t>::max(); }

  template <class Make, class Take>
  void run(std::size_t count, const Make& make, const Take& take) const {
    for (std::size_t i = 0; i < count; ++i) {
      take(i, make(i)(threads));
    }
  }

  int threads;
};

}  // namespace nlpum

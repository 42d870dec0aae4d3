// SPDX-License-Identifier: MIT
#include "adaptive/patchwork/preparation.hpp"

#include <limits>
#include <utility>

namespace nlpum::adaptive {
namespace {

struct MemoryStorage {
  struct Cloud {
    std::vector<Point> points;
    std::vector<double> noise;  ///< Of the first points; the rest have none.
  };

  struct Tree {
    PointTree tree;

    [[nodiscard]] PointTree open() const { return tree; }
  };

  template <class Item>
  struct Array {
    Buffer<Item> buffer;

    void write(std::size_t first, std::span<const Item> items) const {
      std::ranges::copy(items, buffer.data() + first);
    }
    [[nodiscard]] Buffer<Item> map() const { return buffer; }
  };

  template <class Value>
  struct Shared {
    const Value* value;

    [[nodiscard]] const Value& load() const { return *value; }
  };

  static Cloud new_cloud() { return {}; }

  template <class Item>
  static Array<Item> new_array(std::size_t count) {
    return {Buffer<Item>(count)};
  }

  template <class Value>
  static Shared<Value> share(const Value& value) {
    return {&value};
  }

  static void append(Cloud& cloud, const std::vector<Point>& points) {
    cloud.points.insert(cloud.points.end(), points.begin(), points.end());
  }

  static std::optional<Cloud> noise_of(const Cloud& cloud) {
    if (cloud.noise.empty()) {
      return std::nullopt;
    }
    Cloud deviations{cloud.points, {}};
    for (std::size_t i = 0; i < cloud.points.size(); ++i) {
      deviations.points[i].z = i < cloud.noise.size() ? cloud.noise[i] : 0;
    }
    return deviations;
  }

  [[nodiscard]] Tree index(Cloud cloud, double cell_size) const {
    return {PointTree(std::move(cloud.points), cell_size, threads)};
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

}  // namespace

std::shared_ptr<const Patchwork> make_patchwork(std::vector<Point> points, Options options) {
  MemoryStorage::Cloud cloud{std::move(points), std::exchange(options.adaptive.point_noise, {})};
  return prepare_patchwork(MemoryStorage{options.threads}, std::move(cloud), options)
      .open(options.threads);
}

}  // namespace nlpum::adaptive

// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>
#include <vector>

#include "nlpum/geometry.hpp"

namespace nlpum::plugin {

/// What lidar records of a point besides its position.
struct LidarAttributes {
  std::uint8_t classification = 0;
  std::uint8_t return_number = 0;
  std::uint8_t return_count = 0;

  [[nodiscard]] bool is_noise() const { return classification == 7 || classification == 18; }
};

/// Says which bands a point is for, where one source gives several: see Grouping.
using GroupId = std::uint64_t;

/// Points in memory.
struct PointBatch {
  std::vector<Point> points;
  std::vector<double> noise;  ///< Of each point under -noise_field, or empty.
  /// Of each point, or empty. They go from a lidar reader as far as the PointFilter.
  std::vector<LidarAttributes> attributes{};
  std::vector<GroupId> groups{};  ///< Of each point, or empty. They go as far as split_groups().

  /// Removes the points for which `is_dropped` holds, with all that they carry. It is called once
  /// for each point, in order. Returns how many were removed.
  template <class Predicate>
  std::size_t drop(Predicate is_dropped) {
    const bool has_noise = !noise.empty();
    const bool has_attributes = !attributes.empty();
    const bool has_groups = !groups.empty();
    const std::size_t count = points.size();
    std::size_t kept = 0;
    for (std::size_t i = 0; i < count; ++i) {
      if (is_dropped(points[i])) continue;
      if (kept != i) {
        points[kept] = points[i];
        if (has_noise) noise[kept] = noise[i];
        if (has_attributes) attributes[kept] = attributes[i];
        if (has_groups) groups[kept] = groups[i];
      }
      ++kept;
    }
    points.resize(kept);
    if (has_noise) noise.resize(kept);
    if (has_attributes) attributes.resize(kept);
    if (has_groups) groups.resize(kept);
    return count - kept;
  }

  /// Removes the points with these indices, which must ascend.
  void drop_places(const std::vector<std::size_t>& places) {
    std::size_t place = 0;
    std::size_t passed = 0;
    drop([&](const Point& /*point*/) {
      const bool is_listed = passed < places.size() && places[passed] == place;
      passed += is_listed ? 1 : 0;
      ++place;
      return is_listed;
    });
  }

  /// Adds one of the other's points, with its noise.
  void push_back(const PointBatch& other, std::size_t i) {
    points.push_back(other.points[i]);
    if (!other.noise.empty()) noise.push_back(other.noise[i]);
  }

  void append(const PointBatch& other, std::size_t first, std::size_t count) {
    const auto add = [&](auto& to, const auto& from) {
      if (!from.empty()) to.insert(to.end(), from.data() + first, from.data() + first + count);
    };
    add(points, other.points);
    add(noise, other.noise);
    add(attributes, other.attributes);
    add(groups, other.groups);
  }
};

}  // namespace nlpum::plugin

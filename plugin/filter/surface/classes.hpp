// SPDX-License-Identifier: MIT
// What the classes of lidar points mean to -surface. The numbers are those of ASPRS.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "options/request.hpp"

namespace nlpum::plugin {

constexpr int kUnassignedClass = 1;
constexpr int kGroundClass = 2;
constexpr int kWaterClass = 9;
constexpr int kBedClass = 40;

enum class ClassMeaning {
  kUnsorted,  ///< It may be anything.
  kGround,
  kWater,
  kObject,
  kNoise,
  kOther,  ///< A producer's own, or a standard one that may lie on the ground.
};

/// The meaning in the standard, whatever the options say.
ClassMeaning standard_meaning(int classification);

/// The meaning of each class under -class and classification=ignore.
using ClassMeanings = std::array<ClassMeaning, 256>;
ClassMeanings class_meanings(const ReadOptions& options);

/// How many points of a source have each class.
struct ClassCounts {
  std::array<std::size_t, 256> counts{};

  void add(const ClassCounts& next);
  [[nodiscard]] std::size_t total() const;
  [[nodiscard]] std::size_t of(ClassMeaning meaning, const ClassMeanings& meanings) const;
  /// Whether the producer classed the ground, and not just a few stray points.
  [[nodiscard]] bool has_ground(const ClassMeanings& meanings) const;
  /// Whether has_ground() will hold, whatever else the source turns out to have.
  [[nodiscard]] bool surely_has_ground(const ClassMeanings& meanings) const;
  /// Whether the bed under water was measured, so that the water's surface is no ground.
  [[nodiscard]] bool has_bed() const;
  /// The classes of unknown meaning that have enough points to matter beside the ground.
  [[nodiscard]] std::vector<int> doubtful(const ClassMeanings& meanings) const;
};

}  // namespace nlpum::plugin

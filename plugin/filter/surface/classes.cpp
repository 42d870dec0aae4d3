// SPDX-License-Identifier: MIT
#include "filter/surface/classes.hpp"

#include <algorithm>
#include <numeric>

namespace nlpum::plugin {
namespace {

/// A class with under one point in so many is taken for strays, unless it has kManyPoints.
constexpr std::size_t kStrayRatio = 100;
constexpr std::size_t kManyPoints = 1000;

/// Rails and roads are left out, since they are also mapped in clouds whose ground is not.
std::size_t bare_earth_count(const ClassCounts& classes, const ClassMeanings& meanings) {
  const std::size_t all = classes.of(ClassMeaning::kGround, meanings);
  return all == 0 ? 0 : all - classes.counts[10] - classes.counts[11];
}

}  // namespace

ClassMeaning standard_meaning(int classification) {
  const auto is_among = [&](std::initializer_list<int> classes) {
    return std::ranges::count(classes, classification) > 0;
  };
  // 12 is the overlap of flight lines.
  if (is_among({0, kUnassignedClass, 12})) return ClassMeaning::kUnsorted;
  // Key points, rail and road surface.
  if (is_among({kGroundClass, 8, 10, 11, kBedClass})) return ClassMeaning::kGround;
  // Bathymetric surveys have two classes of their own for the surface.
  if (is_among({kWaterClass, 41, 42})) return ClassMeaning::kWater;
  if (is_among({7, 18})) return ClassMeaning::kNoise;
  // Vegetation, buildings, wires, pylons, decks, overhead structures, and the water above a bed.
  if (is_among({3, 4, 5, 6, 13, 14, 15, 16, 17, 19, 45})) return ClassMeaning::kObject;
  return ClassMeaning::kOther;
}

ClassMeanings class_meanings(const ReadOptions& options) {
  ClassMeanings meanings{};
  for (int i = 0; i < std::ssize(meanings); ++i) {
    const ClassMeaning standard = standard_meaning(i);
    meanings[i] = options.ignore_classes && standard != ClassMeaning::kNoise
                      ? ClassMeaning::kUnsorted
                      : standard;
  }
  for (const int named : options.classes) {
    ClassMeaning& meaning = meanings.at(named);
    // For a height, -class must also name what stands on the ground.
    const bool is_for_top = options.needs_top() && meaning != ClassMeaning::kOther;
    if (meaning != ClassMeaning::kUnsorted && named != kWaterClass && !is_for_top &&
        !options.ignore_classes)
      meaning = ClassMeaning::kGround;
  }
  return meanings;
}

void ClassCounts::add(const ClassCounts& next) {
  std::ranges::transform(counts, next.counts, counts.begin(), std::plus());
}

std::size_t ClassCounts::total() const { return std::reduce(counts.begin(), counts.end()); }

std::size_t ClassCounts::of(ClassMeaning meaning, const ClassMeanings& meanings) const {
  std::size_t sum = 0;
  for (std::size_t i = 0; i < counts.size(); ++i) sum += meanings[i] == meaning ? counts[i] : 0;
  return sum;
}

bool ClassCounts::has_ground(const ClassMeanings& meanings) const {
  return surely_has_ground(meanings) || kStrayRatio * bare_earth_count(*this, meanings) > total();
}

bool ClassCounts::surely_has_ground(const ClassMeanings& meanings) const {
  return bare_earth_count(*this, meanings) >= kManyPoints;
}

bool ClassCounts::has_bed() const { return kStrayRatio * counts[kBedClass] > counts[kWaterClass]; }

std::vector<int> ClassCounts::doubtful(const ClassMeanings& meanings) const {
  const std::size_t ground = of(ClassMeaning::kGround, meanings);
  std::vector<int> classes;
  for (int i = 0; i < std::ssize(counts); ++i) {
    if (meanings[i] == ClassMeaning::kOther && kStrayRatio * counts[i] > 2 * ground)
      classes.push_back(i);
  }
  return classes;
}

}  // namespace nlpum::plugin

// SPDX-License-Identifier: MIT
#pragma once

#include <array>

#include "adaptive/common/stencil.hpp"

namespace nlpum::adaptive {

/// The course of a cliff, as a level-set function that is below -1 at the foot and above 1 at the
/// top. It is a plane plus a bump on each pin. The pins are the few points that bound the cliff,
/// like the support vectors of a classifier.
struct Edge {
  static constexpr int kMostPins = 16;
  static constexpr int kStraightPins = 3;

  /// A bump is the sum of height / (1 + sharpness * distance^2) over these. The wide one lets a
  /// cliff curve, the narrow one lets it turn a corner. Both are low, so straight is preferred.
  struct Bump {
    double height;
    double sharpness;
  };
  static constexpr std::array<Bump, 2> kBumps{{{0.008, 0.45}, {0.001, 6.25}}};

  [[nodiscard]] static double bump(double distance_squared) {
    const double wide = 1 + kBumps[0].sharpness * distance_squared;
    const double narrow = 1 + kBumps[1].sharpness * distance_squared;
    return (kBumps[0].height * narrow + kBumps[1].height * wide) / (wide * narrow);
  }

  [[nodiscard]] double side(double x, double y) const {
    double sum = level + slope.x * x + slope.y * y;
    for (int i = 0; i < pins; ++i) {
      sum += weights[i] * bump(square(x - places[i].x) + square(y - places[i].y));
    }
    return sum;
  }

  /// From 0 at the foot to 1 at the top.
  [[nodiscard]] double rise(double x, double y) const {
    const double along = std::clamp(side(x, y), -1.0, 1.0);
    return 0.5 + along * (0.75 - 0.25 * along * along);
  }

  int pins = 0;
  std::array<Vector, kMostPins> places{};
  std::array<double, kMostPins> weights{};
  double level = 0;
  Vector slope;
};

/// One cliff in a patch. It adds (rise - 1/2) times a jump that varies linearly.
struct Step {
  Edge edge;
  double jump = 0;
  Vector jump_slope;

  [[nodiscard]] double jump_at(double x, double y) const {
    return jump + jump_slope.x * x + jump_slope.y * y;
  }
};

/// A list with one item for each cliff of a patch. Three are enough for a graben, a junction or
/// benches.
template <class Item>
struct PerStep {
  static constexpr int kMost = 3;

  int count = 0;
  std::array<Item, kMost> items{};

  void add(const Item& item) { items[count++] = item; }
  Item& operator[](int i) { return items[i]; }
  const Item& operator[](int i) const { return items[i]; }
  [[nodiscard]] const Item* begin() const { return items.data(); }
  [[nodiscard]] const Item* end() const { return items.data() + count; }
};

using Steps = PerStep<Step>;

/// For each cliff, how far up it each point of the stencil lies: 0 or 1, or between on its face.
using Sides = PerStep<Column>;

inline bool is_on_face(double side) { return side != 0 && side != 1; }

/// The sides of a cliff whose top holds the points with a key of `least` or more.
inline Column upper_side(const Column& key, double least, int size) {
  Column sides{};
  for (int i = 0; i < size; ++i) {
    sides[i] = key[i] >= least ? 1 : 0;
  }
  return sides;
}

}  // namespace nlpum::adaptive

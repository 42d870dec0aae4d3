// SPDX-License-Identifier: MIT
#include "adaptive/cliff/graben.hpp"

#include "adaptive/cliff/directions.hpp"

namespace nlpum::adaptive {
namespace {

constexpr int kStripDirections = 24;
constexpr int kFewestInAStrip = 3;

/// The narrowest strip along one direction that holds all the points of one side.
struct Strip {
  bool side = false;
  Vector normal;
  Range across;
  /// How many points of the other side lie within it.
  int intruders = kStencilSize;
};

Strip strip_along(const Stencil& stencil, const Column& sides, bool side, Vector normal) {
  Strip strip{side, normal, {}, 0};
  const auto across = [&](int i) { return normal.x * stencil.x[i] + normal.y * stencil.y[i]; };
  int own = 0;
  for (int i = 0; i < stencil.size; ++i) {
    if ((sides[i] > 0.5) == side) {
      strip.across.add(across(i));
      ++own;
    }
  }
  int below = 0;
  int above = 0;
  for (int i = 0; i < stencil.size; ++i) {
    below += across(i) < strip.across.low ? 1 : 0;
    above += across(i) > strip.across.high ? 1 : 0;
  }
  const bool is_strip = own >= kFewestInAStrip && below > 0 && above > 0;
  strip.intruders = is_strip ? stencil.size - own - below - above : kStencilSize;
  return strip;
}

}  // namespace

std::optional<Sides> as_two_walls(const Stencil& stencil, const Column& sides) {
  constexpr int kMostIntruders = 4;
  Strip best;
  for (const Vector normal : line_normals<kStripDirections>()) {
    for (const bool side : {false, true}) {
      const Strip strip = strip_along(stencil, sides, side, normal);
      best = strip.intruders < best.intruders ? strip : best;
    }
  }
  if (best.intruders > kMostIntruders) {
    return std::nullopt;
  }
  Sides walls{.count = 2};
  for (int i = 0; i < stencil.size; ++i) {
    const double across = best.normal.x * stencil.x[i] + best.normal.y * stencil.y[i];
    walls[across > best.across.middle() ? 1 : 0][i] = (sides[i] > 0.5) == best.side ? 0 : 1;
  }
  return walls;
}

}  // namespace nlpum::adaptive

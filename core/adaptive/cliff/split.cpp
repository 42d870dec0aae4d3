// SPDX-License-Identifier: MIT
#include "adaptive/cliff/split.hpp"

#include <array>
#include <cmath>
#include <numbers>

#include "adaptive/cliff/constants.hpp"
#include "adaptive/cliff/cut.hpp"
#include "adaptive/common/stencil.hpp"
#include "adaptive/stencil/neighbours.hpp"

namespace nlpum::adaptive {
namespace {

/// The unit normals of lines in kCount even directions. They are turned a little, so that gridded
/// points do not tie.
template <int kCount>
const std::array<Vector, kCount>& line_normals() {
  static const auto kNormals = [] {
    std::array<Vector, kCount> made;
    for (int k = 0; k < kCount; ++k) {
      const double angle = (k + 0.137) * std::numbers::pi / kCount;
      made[k] = {std::cos(angle), std::sin(angle)};
    }
    return made;
  }();
  return kNormals;
}

/// The slope of the terrain apart from any cliffs, as a robust fit to the slopes between nearest
/// neighbours.
Vector background_slope(const Stencil& stencil, const Column& heights) {
  const Neighbours nearest = nearest_neighbours(stencil);
  Column x{};
  Column y{};
  Column rise{};
  for (int i = 0; i < stencil.size; ++i) {
    const int j = nearest[0][i];
    const double scale = 1 / std::sqrt(stencil.distance_squared(i, j) + 1e-30);
    x[i] = (stencil.x[i] - stencil.x[j]) * scale;
    y[i] = (stencil.y[i] - stencil.y[j]) * scale;
    rise[i] = (heights[i] - heights[j]) * scale;
  }
  // Minimise the absolute deviations by iteratively reweighted least squares.
  const double least_miss = kLeastSlopeResidual * stencil.heights.length();
  Vector slope;
  for (int round = 0; round < 4; ++round) {
    Column weighted_x;
    Column weighted_y;
    for (int i = 0; i < kSlots; ++i) {
      const double weight =
          least_miss / (std::abs(rise[i] - slope.x * x[i] - slope.y * y[i]) + least_miss);
      weighted_x[i] = weight * x[i];
      weighted_y[i] = weight * y[i];
    }
    const double xx = dot(weighted_x, x);
    const double xy = dot(weighted_x, y);
    const double yy = dot(weighted_y, y);
    const Vector pull{dot(weighted_x, rise), dot(weighted_y, rise)};
    const double determinant = xx * yy - xy * xy + 1e-6 * square(xx + yy);
    slope = {(yy * pull.x - xy * pull.y) / determinant, (xx * pull.y - xy * pull.x) / determinant};
  }
  return slope;
}

Column best_line(const StepScorer& scorer, const Stencil& stencil) {
  std::array<Key, kSplitDirections> keys;
  for (int k = 0; k < kSplitDirections; ++k) {
    const Vector normal = line_normals<kSplitDirections>()[k];
    for (int i = 0; i < kSlots; ++i) {
      keys[k][i] = static_cast<float>(normal.x * stencil.x[i] + normal.y * stencil.y[i]);
    }
  }
  return best_cut(scorer, keys);
}

Column best_level(const StepScorer& scorer, const Stencil& stencil, const Column& heights) {
  const Vector slope = background_slope(stencil, heights);
  const double scale = 1 / stencil.heights.length();
  Key key;
  for (int i = 0; i < kSlots; ++i) {
    key[i] =
        static_cast<float>(scale * (heights[i] - slope.x * stencil.x[i] - slope.y * stencil.y[i]));
  }
  return best_cut(scorer, {&key, 1});
}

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
  const bool is_strip = own >= kFewestOnASide && below > 0 && above > 0;
  strip.intruders = is_strip ? stencil.size - own - below - above : kStencilSize;
  return strip;
}

}  // namespace

Split find_split(const StepScorer& scorer, const Stencil& stencil, const Column& heights,
                 double enough) {
  const Split line = polish(scorer, best_line(scorer, stencil), Moves::kAcross);
  if (line.rest <= enough) {
    return line;
  }
  const Split level = polish(scorer, best_level(scorer, stencil, heights), Moves::kAcross);
  const double lead = scorer.gain_to(level.rest) - scorer.gain_to(line.rest);
  return lead > level.cost + kByHeightCost - line.cost ? level : line;
}

std::optional<Sides> as_two_walls(const Stencil& stencil, const Column& sides) {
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

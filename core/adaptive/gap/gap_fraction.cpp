// SPDX-License-Identifier: MIT
#include "adaptive/gap/gap_fraction.hpp"

#include <cmath>

#include "adaptive/common/numerics.hpp"
#include "adaptive/gap/constants.hpp"

namespace nlpum::adaptive {
namespace {

/// Where the patches end and the gap fill begins.
struct Handover {
  Range gap_radius;  ///< An empty circle becomes a gap as its radius grows through this range.
  /// Within this distance of a point, patches keep some weight even in a gap.
  double point_reach;
};

Handover handover_for(const RegionModel& region) {
  // Interpolates between the radii for scattered points and those for lines.
  const auto radii = [&](double scattered, double on_lines) {
    return region.usual_radius * std::lerp(scattered, on_lines, region.linearity);
  };
  // Noisy points on a line need not be honoured, so they have no reach.
  return {{radii(kGapOnset, kLinesGapOnset), radii(kFullGap, kLinesFullGap)},
          radii(kPointReach, region.noisy ? 0 : kLinesPointReach)};
}

/// The largest empty circle about a place in the disc, roughly. Places are moved into `inner`, and
/// do not count if that takes them out of the disc, or if a fault hides them.
Disc largest_empty_circle(const Patch& patch, const Barriers& barriers, const Box& inner) {
  const Stencil& stencil = patch.stencil;
  const Disc& disc = patch.site.disc;
  const bool is_cut = barriers.reach_into(disc);
  static const auto kPlaces = [] {
    std::array<Vector, kTrialPlaces> places;
    for (int i = 0; i < kTrialPlaces; ++i) {
      places[i] = golden_spiral(i, kTrialPlaces);
    }
    return places;
  }();
  const double scale = 1 / disc.radius;
  const Box box{{(inner.x.low - disc.x) * scale, (inner.x.high - disc.x) * scale},
                {(inner.y.low - disc.y) * scale, (inner.y.high - disc.y) * scale}};
  std::array<float, kTrialPlaces> x{};
  std::array<float, kTrialPlaces> y{};
  std::array<float, kTrialPlaces> least{};
  for (int i = 0; i < kTrialPlaces; ++i) {
    x[i] = static_cast<float>(std::clamp(kPlaces[i].x, box.x.low, box.x.high));
    y[i] = static_cast<float>(std::clamp(kPlaces[i].y, box.y.low, box.y.high));
    const bool is_hidden =
        is_cut && barriers.hide(patch.site.viewpoint,
                                {disc.x + disc.radius * x[i], disc.y + disc.radius * y[i]});
    least[i] = x[i] * x[i] + y[i] * y[i] < 1 && !is_hidden ? std::numeric_limits<float>::max() : 0;
  }
  for (int j = 0; j < stencil.size; ++j) {
    const auto point_x = static_cast<float>(stencil.x[j]);
    const auto point_y = static_cast<float>(stencil.y[j]);
#pragma omp simd
    for (int i = 0; i < kTrialPlaces; ++i) {
      const float distance =
          (x[i] - point_x) * (x[i] - point_x) + (y[i] - point_y) * (y[i] - point_y);
      least[i] = distance < least[i] ? distance : least[i];
    }
  }
  // A later circle must be clearly larger, so that rounding does not choose among gridded points.
  int best = 0;
  for (int i = 1; i < kTrialPlaces; ++i) {
    best = least[i] > 1.00137F * least[best] ? i : best;
  }
  return {disc.x + disc.radius * x[best], disc.y + disc.radius * y[best],
          disc.radius * std::sqrt(least[best])};
}

/// Estimates the radius of the whole gap, by moving an empty circle away from the nearest point a
/// few times.
double gap_radius_beyond(const PointTree& tree, Disc circle, const Box& inner) {
  constexpr int kMoves = 4;
  double largest = 0;
  for (int move = 0; move < kMoves; ++move) {
    const PointTree::Neighbour nearest = tree.nearest(circle.x, circle.y);
    largest = std::max(largest, nearest.distance_squared);
    circle.x = std::clamp(circle.x + (circle.x - nearest.point->x) / 2, inner.x.low, inner.x.high);
    circle.y = std::clamp(circle.y + (circle.y - nearest.point->y) / 2, inner.y.low, inner.y.high);
  }
  return std::sqrt(largest);
}

Range inset(const Range& range, double margin) {
  return {std::min(range.low + margin, range.middle()),
          std::max(range.high - margin, range.middle())};
}

void raise_beyond_box(const Patch& patch, const Box& points, Queries& queries) {
  const Disc& disc = patch.site.disc;
  const Range radius = handover_for(patch.region).gap_radius;
  for (int i = 0; i < queries.count; ++i) {
    const double beyond = std::sqrt(points.nearest_squared(disc.x + disc.radius * queries.x[i],
                                                           disc.y + disc.radius * queries.y[i]));
    queries.gap_fraction[i] +=
        (1 - patch.gap_fraction) * smooth_step(beyond, radius.low / 5, radius.low);
  }
}

void lower_near_points(const Patch& patch, Queries& queries) {
  const Stencil& stencil = patch.stencil;
  const double radius = patch.site.disc.radius;
  // The reach shrinks for a wide disc. It estimates the slope at an isolated point no better than
  // the plate does, and would leave a dimple there.
  const double wideness = std::max(radius / (kWideDiscRadii * patch.region.usual_radius), 1.0);
  const double reach = handover_for(patch.region).point_reach / (radius * wideness);
  for (int j = 0; j < stencil.size && reach > 0; ++j) {
    if (stencil.radius_squared(j) >= square(1 + reach)) {
      continue;
    }
    const Vector point{stencil.x[j], stencil.y[j]};
    const double scale = 1 / square(reach);
#pragma omp simd
    for (int i = 0; i < queries.count; ++i) {
      const double t = scale * (square(queries.x[i] - point.x) + square(queries.y[i] - point.y));
      // Twice the positive part of 1 - t, with no branch.
      const double near = (1 - t) + std::abs(1 - t);
      queries.gap_fraction[i] *= 1 - near * near / 4;
    }
  }
}

}  // namespace

bool lies_in_gap(const IndexedInput& input, const Disc& disc, const RegionModel& region) {
  const Handover handover = handover_for(region);
  const double clear = std::max(disc.radius + handover.point_reach, handover.gap_radius.high);
  // Within faults or breaklines the terrain may be a plane, which only a fit can tell.
  return input.barriers().empty() && !input.tree().holds_more_than({disc.x, disc.y, clear}, 0);
}

double gap_fraction(const IndexedInput& input, const Patch& patch) {
  const Range radius = handover_for(patch.region).gap_radius;
  // The circles stay well inside the points' box. Otherwise each edge of an even survey would count
  // as a gap.
  const Box& points = input.tree().root().box;
  const Box inner{inset(points.x, radius.low / 2), inset(points.y, radius.low / 2)};
  const Disc empty = largest_empty_circle(patch, input.barriers(), inner);
  const double fraction = smooth_step(empty.radius, radius.low, radius.high);
  if (fraction == 0 || patch.confidence == 0) {
    return fraction;
  }
  const double width = gap_radius_beyond(input.tree(), empty, inner) / kCliffBridge;
  return fraction * std::lerp(1.0, smooth_step(width, radius.low, radius.high), patch.confidence);
}

bool hands_over(const IndexedInput& input, const Patch& patch) {
  return patch.gap_fraction > 0 || !input.tree().root().box.holds(patch.site.disc);
}

void set_gap_fractions(const IndexedInput& input, const Patch& patch, Queries& queries) {
  const Disc& disc = patch.site.disc;
  const Box& points = input.tree().root().box;
  const bool leaves_box = patch.gap_fraction < 1 && !points.holds(disc);
  queries.has_gap_fractions = hands_over(input, patch);
  if (!queries.has_gap_fractions) {
    return;
  }
  std::fill_n(queries.gap_fraction.begin(), queries.count, patch.gap_fraction);
  if (leaves_box) {
    raise_beyond_box(patch, points, queries);
  }
  lower_near_points(patch, queries);
}

}  // namespace nlpum::adaptive

// SPDX-License-Identifier: MIT
#include "adaptive/gap/share.hpp"

#include <cmath>

#include "adaptive/common/smooth_step.hpp"
#include "adaptive/common/sunflower.hpp"

namespace nlpum::adaptive {
namespace {

constexpr int kTrialPlaces = 16;
constexpr double kWideDiscRadii = 1.3;
/// A step keeps a cliff sharper than the plate can, so it bridges gaps this many times as wide.
constexpr double kCliffBridge = 1.7;

/// Where the patches end and the gap fill begins.
struct Handover {
  Range gap_radius;    ///< An empty circle becomes a gap as its radius grows through this range.
  double point_reach;  ///< Within this distance of a point, patches keep a say even in a gap.
};

Handover handover_for(const Ground& ground) {
  // A usual radius is 2.2 spacings among scattered points, and 7.5 spacings along a line.
  const auto radii = [&](double scattered, double on_lines) {
    return ground.usual_radius * std::lerp(scattered, on_lines, ground.linearity);
  };
  // A patch on one line cannot tell the slope across it, so it only pins the surface to the points.
  return {{radii(1.25, 0.4), radii(1.65, 0.6)}, radii(0.55, ground.noisy ? 0 : 0.11)};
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
      places[i] = sunflower(i, kTrialPlaces);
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
    const bool is_hidden = is_cut && barriers.hide(patch.site.eye, {disc.x + disc.radius * x[i],
                                                                    disc.y + disc.radius * y[i]});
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
  // A clear lead, so that rounding does not choose among gridded points.
  int best = 0;
  for (int i = 1; i < kTrialPlaces; ++i) {
    best = least[i] > 1.00137F * least[best] ? i : best;
  }
  return {disc.x + disc.radius * x[best], disc.y + disc.radius * y[best],
          disc.radius * std::sqrt(least[best])};
}

/// The radius that an empty circle reaches as it backs away from the points.
double gap_radius_beyond(const PointTree& tree, Disc circle, const Box& inner) {
  constexpr int kMoves = 4;
  double largest = 0;
  for (int move = 0; move < kMoves; ++move) {
    std::array<PointTree::Neighbour, 1> room{};
    const PointTree::Neighbour nearest = tree.nearest(circle.x, circle.y, room).front();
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
  const Range radius = handover_for(patch.ground).gap_radius;
  for (int i = 0; i < queries.count; ++i) {
    const double beyond = std::sqrt(points.nearest_squared(disc.x + disc.radius * queries.x[i],
                                                           disc.y + disc.radius * queries.y[i]));
    queries.gap_share[i] += (1 - patch.gap_share) * smooth_step(beyond, radius.low / 5, radius.low);
  }
}

void lower_near_points(const Patch& patch, Queries& queries) {
  const Stencil& stencil = patch.stencil;
  const double radius = patch.site.disc.radius;
  // A wide disc knows the slope at a lone point no better than the plate, and would leave a dimple.
  const double wideness = std::max(radius / (kWideDiscRadii * patch.ground.usual_radius), 1.0);
  const double reach = handover_for(patch.ground).point_reach / (radius * wideness);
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
      queries.gap_share[i] *= 1 - near * near / 4;
    }
  }
}

}  // namespace

bool lies_in_gap(const Survey& survey, const Disc& disc, const Ground& ground) {
  const Handover handover = handover_for(ground);
  const double clear = std::max(disc.radius + handover.point_reach, handover.gap_radius.high);
  // Within faults or breaklines the ground may be a plane, which only a fit can tell.
  return survey.barriers().empty() && !survey.tree().holds_more_than({disc.x, disc.y, clear}, 0);
}

double gap_share(const Survey& survey, const Patch& patch) {
  const Range radius = handover_for(patch.ground).gap_radius;
  // Well inside the points' box, or each edge of an even survey would pass for a gap.
  const Box& points = survey.tree().root().box;
  const Box inner{inset(points.x, radius.low / 2), inset(points.y, radius.low / 2)};
  const Disc empty = largest_empty_circle(patch, survey.barriers(), inner);
  const double share = smooth_step(empty.radius, radius.low, radius.high);
  if (share == 0 || patch.sureness == 0) {
    return share;
  }
  const double width = gap_radius_beyond(survey.tree(), empty, inner) / kCliffBridge;
  return share * std::lerp(1.0, smooth_step(width, radius.low, radius.high), patch.sureness);
}

void set_gap_shares(const Survey& survey, const Patch& patch, Queries& queries) {
  const Disc& disc = patch.site.disc;
  const Box& points = survey.tree().root().box;
  const bool leaves_box = patch.gap_share < 1 && !points.holds(disc);
  queries.has_gap_shares = patch.gap_share > 0 || leaves_box;
  if (!queries.has_gap_shares) {
    return;
  }
  std::fill_n(queries.gap_share.begin(), queries.count, patch.gap_share);
  if (leaves_box) {
    raise_beyond_box(patch, points, queries);
  }
  lower_near_points(patch, queries);
}

}  // namespace nlpum::adaptive

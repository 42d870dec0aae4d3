// SPDX-License-Identifier: MIT
#include "adaptive/gap/share.hpp"

#include <cmath>

#include "adaptive/gap/smooth_step.hpp"
#include "adaptive/stencil/sunflower.hpp"

namespace nlpum::adaptive {
namespace {

constexpr int kTrialPlaces = 16;
/// The gap fill knows no faults or breaklines. Discs with one within this many radii keep their
/// weight.
constexpr double kFaultReach = 4;

/// Where the patches end and the gap fill begins.
struct Handover {
  Range gap_radius;    ///< An empty circle becomes a gap as its radius grows through this range.
  double point_reach;  ///< Within this distance of a point, patches keep a say even in a gap.
};

Handover handover_for(const Ground& ground) {
  // A usual radius is 2.2 spacings among scattered points, and 7.5 spacings along a line.
  const double radius = ground.usual_radius;
  if (ground.layout == Layout::kScattered) {
    return {{radius, 1.5 * radius}, radius};
  }
  // A patch on one line cannot tell the slope across it, so it only pins the surface to the points.
  return {{0.3 * radius, 0.45 * radius}, ground.noisy ? 0 : 0.11 * radius};
}

bool is_near_fault(const Survey& survey, const Disc& disc) {
  return survey.barriers().reach_into({disc.x, disc.y, kFaultReach * disc.radius});
}

/// The radius of the largest empty circle about a place in the disc, roughly. Places are kept
/// `margin` inside the points' box, or each edge of an even survey would pass for a gap.
double empty_radius(const Stencil& stencil, const Disc& disc, const Box& points, double margin) {
  static const auto kPlaces = [] {
    std::array<Vector, kTrialPlaces> places;
    for (int i = 0; i < kTrialPlaces; ++i) {
      places[i] = sunflower(i, kTrialPlaces);
    }
    return places;
  }();
  const double scale = 1 / disc.radius;
  const auto inset = [&](const Range& range, double centre) {
    const double step = std::min(margin, range.length() / 2);
    const double low = (range.low + step - centre) * scale;
    return Range{low, std::max(low, (range.high - step - centre) * scale)};
  };
  const Box box{inset(points.x, disc.x), inset(points.y, disc.y)};
  std::array<float, kTrialPlaces> x{};
  std::array<float, kTrialPlaces> y{};
  std::array<float, kTrialPlaces> least{};
  for (int i = 0; i < kTrialPlaces; ++i) {
    x[i] = static_cast<float>(std::clamp(kPlaces[i].x, box.x.low, box.x.high));
    y[i] = static_cast<float>(std::clamp(kPlaces[i].y, box.y.low, box.y.high));
    least[i] = std::numeric_limits<float>::max();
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
  return disc.radius * std::sqrt(static_cast<double>(std::ranges::max(least)));
}

void raise_beyond_box(const Patch& patch, const Box& points, Queries& queries) {
  const Disc& disc = patch.site.disc;
  const Range radius = handover_for(patch.ground).gap_radius;
  for (int i = 0; i < queries.count; ++i) {
    const double beyond = std::sqrt(points.nearest_squared(disc.x + disc.radius * queries.x[i],
                                                           disc.y + disc.radius * queries.y[i]));
    queries.gap_share[i] +=
        (1 - patch.gap_share) * smooth_step(beyond, radius.low / 2, radius.high);
  }
}

void lower_near_points(const Patch& patch, Queries& queries) {
  const Stencil& stencil = patch.stencil;
  const double reach = handover_for(patch.ground).point_reach / patch.site.disc.radius;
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
  return !survey.tree().holds_more_than({disc.x, disc.y, clear}, 0) && !is_near_fault(survey, disc);
}

double gap_share(const Survey& survey, const Patch& patch) {
  const Disc& disc = patch.site.disc;
  const Range radius = handover_for(patch.ground).gap_radius;
  const double share =
      smooth_step(empty_radius(patch.stencil, disc, survey.tree().root().box, radius.low / 2),
                  radius.low, radius.high);
  return share > 0 && is_near_fault(survey, disc) ? 0 : share;
}

void set_gap_shares(const Survey& survey, const Patch& patch, Queries& queries) {
  const Disc& disc = patch.site.disc;
  const Box& points = survey.tree().root().box;
  const bool leaves_box = patch.gap_share < 1 &&
                          !(points.holds(disc.x - disc.radius, disc.y - disc.radius) &&
                            points.holds(disc.x + disc.radius, disc.y + disc.radius)) &&
                          !is_near_fault(survey, disc);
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

// SPDX-License-Identifier: MIT
#include "adaptive/gap/handover.hpp"

#include <cmath>
#include <optional>

#include "adaptive/common/numerics.hpp"
#include "adaptive/gap/constants.hpp"
#include "adaptive/patch/constants.hpp"

namespace nlpum::adaptive {
namespace {

/// What one point adds to the support of a place. `t` is the squared distance over the squared
/// reach.
template <class Real>
Real support_from(Real t) {
  const Real twice = (1 - t) + std::abs(1 - t);  // The positive part, with no branch.
  return twice * twice * twice / 8;
}

double share_for(double support) { return 1 - smooth_step(support, 0, kFullSupport); }

Box box_within_reach(std::span<const Handover> places, double fraction) {
  Box box;
  for (const Handover& at : places) {
    const double reach = fraction * at.reach;
    box.add({{at.place.x - reach, at.place.x + reach}, {at.place.y - reach, at.place.y + reach}});
  }
  return box;
}

/// Calls `use` with the leaves that meet the box, in order, for as long as it returns true.
template <class Use>
bool for_leaves(const PointTree& tree, const Node& node, const Box& box, const Use& use) {
  if (!node.box.meets(box)) {
    return true;
  }
  return node.is_leaf() ? use(node)
                        : std::ranges::all_of(tree.children(node), [&](const Node& child) {
                            return for_leaves(tree, child, box, use);
                          });
}

}  // namespace

double point_reach(const RegionModel& region) {
  return region.usual_radius * std::lerp(kPointReach, kLinesPointReach, region.linearity);
}

bool lies_in_gap(const IndexedInput& input, const Disc& disc, const RegionModel& region) {
  // A line nearby may keep the patch in use.
  return !input.tree().holds_more_than({disc.x, disc.y, disc.radius + point_reach(region)}, 0) &&
         !input.barriers().reach_into({disc.x, disc.y, kFaultReach * disc.radius});
}

double gap_fraction(const Patch& patch) {
  static const auto kPlaces = [] {
    std::array<std::array<float, kTrialPlaces>, 2> places{};
    for (int i = 0; i < kTrialPlaces; ++i) {
      places[0][i] = static_cast<float>(golden_spiral(i, kTrialPlaces).x);
      places[1][i] = static_cast<float>(golden_spiral(i, kTrialPlaces).y);
    }
    return places;
  }();
  const Stencil& stencil = patch.stencil;
  const auto scale = static_cast<float>(square(patch.site.disc.radius / point_reach(patch.region)));
  std::array<float, kTrialPlaces> supports{};
  for (int j = 0; j < stencil.size; ++j) {
    const auto x = static_cast<float>(stencil.x[j]);
    const auto y = static_cast<float>(stencil.y[j]);
#pragma omp simd
    for (int i = 0; i < kTrialPlaces; ++i) {
      const float dx = kPlaces[0][i] - x;
      const float dy = kPlaces[1][i] - y;
      supports[i] += support_from(scale * (dx * dx + dy * dy));
    }
    // Among even points, the first half are enough.
    if (j == kStencilSize / 2 && kUnseenSupport * std::ranges::min(supports) >= kFullSupport) {
      return 0;
    }
  }
  return share_for(kUnseenSupport * std::ranges::min(supports));
}

double given_to_gaps(const IndexedInput& input, const Patch& patch) {
  const Stencil& stencil = patch.stencil;
  if (stencil.is_blind) {
    return 1;
  }
  double given = std::max(1 - stencil.hidden / kHiddenToKeep, 0.0);
  // Where a fault crosses a gap, the plate's ramp is about as wide as the gap.
  const Disc& disc = patch.site.disc;
  const double reach = kFaultReach * disc.radius;
  input.barriers().for_each({disc.x, disc.y, reach}, [&](const Barriers::Segment& segment) {
    if (given > 0 && segment.is_fault()) {
      const double part = segment.nearest_fraction({disc.x, disc.y});
      const Vector place{std::lerp(segment.from.x, segment.to.x, part),
                         std::lerp(segment.from.y, segment.to.y, part)};
      const double gap =
          std::sqrt(input.nearest(place.x, place.y).distance_squared) - patch.region.usual_radius;
      const double distance = std::sqrt(distance_squared(place, {disc.x, disc.y})) + disc.radius;
      given = std::min(given, 1 - smooth_step(gap / distance, 0, 2 / kFaultReach) *
                                      smooth_step(distance, reach, reach / 2));
    }
  });
  return given;
}

void set_gap_shares(const PointTree& tree, const Hull& hull, std::span<Handover> places) {
  std::array<double, kMostHandovers> supports{};
  tree.trim();
  const Box box = box_within_reach(places, 1);
  // The places that a leaf may add to, side by side for the vector unit.
  std::array<std::size_t, kMostHandovers> near{};
  std::array<double, kMostHandovers> x{};
  std::array<double, kMostHandovers> y{};
  std::array<double, kMostHandovers> scales{};
  std::array<double, kMostHandovers> sums{};
  std::size_t lacking = places.size();
  for_leaves(tree, tree.root(), box, [&](const Node& leaf) {
    std::size_t count = 0;
    for (std::size_t i = 0; i < places.size(); ++i) {
      const Vector place = places[i].place;
      const double limit = square(places[i].reach);
      if (supports[i] < kFullSupport && leaf.box.nearest_squared(place.x, place.y) < limit) {
        near[count] = i;
        x[count] = place.x;
        y[count] = place.y;
        scales[count] = 1 / limit;
        sums[count++] = supports[i];
      }
    }
    if (count == 0) {
      return true;
    }
    for (const Point& point : tree.points(leaf)) {
      const Vector from{point.x, point.y};
#pragma omp simd
      for (std::size_t k = 0; k < count; ++k) {
        sums[k] += support_from(scales[k] * (square(from.x - x[k]) + square(from.y - y[k])));
      }
    }
    for (std::size_t k = 0; k < count; ++k) {
      supports[near[k]] = sums[k];
      lacking -= sums[k] >= kFullSupport ? 1 : 0;
    }
    return lacking > 0;
  });
  for (std::size_t i = 0; i < places.size(); ++i) {
    Handover& at = places[i];
    if (supports[i] > 0 && supports[i] < kFullSupport) {
      // The edge of a survey is no gap, so the part of the reach that lies beyond it is made up
      // for.
      const double inside = std::max(smooth_step(hull.depth(at.place), -at.reach, at.reach), 0.5);
      supports[i] /= std::lerp(inside, 1.0, at.linearity);
    }
    at.share = share_for(supports[i]);
  }
}

void set_ties(const PointTree& tree, const std::function<double(const Point&)>& miss_at,
              std::span<Handover> places) {
  std::array<double, kMostHandovers> sums{};
  std::array<double, kMostHandovers> weights{};
  const Box box = box_within_reach(places, kTieReach);
  for_leaves(tree, tree.root(), box, [&](const Node& leaf) {
    for (const Point& point : tree.points(leaf)) {
      std::optional<double> miss;
      for (std::size_t i = 0; box.holds(point.x, point.y) && i < places.size(); ++i) {
        const Handover& at = places[i];
        const double t =
            distance_squared({point.x, point.y}, at.place) / square(kTieReach * at.reach);
        if (t < 1) {
          miss = miss ? miss : miss_at(point);
          // Shepard's weights, which are infinite at the point.
          const double weight = square(1 - t) / (t + 1e-14);
          const double allowed = kMostMove * at.noise;
          sums[i] += weight * (*miss - std::clamp(*miss, -allowed, allowed));
          weights[i] += weight;
        }
      }
    }
    return true;
  });
  for (std::size_t i = 0; i < places.size(); ++i) {
    places[i].tie = sums[i] / (weights[i] + 1);
  }
}

}  // namespace nlpum::adaptive

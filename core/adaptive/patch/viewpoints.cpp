// SPDX-License-Identifier: MIT
#include "adaptive/patch/viewpoints.hpp"

#include "adaptive/common/numerics.hpp"
#include "adaptive/patch/constants.hpp"

namespace nlpum::adaptive {
namespace {

double tip_fade(Vector viewpoint, Vector tip, Vector place) {
  const Vector ray{tip.x - viewpoint.x, tip.y - viewpoint.y};
  const Vector past{place.x - tip.x, place.y - tip.y};
  const double along = ray.x * past.x + ray.y * past.y;
  if (along <= 0) {
    return 1;
  }
  const double across = square(ray.x * past.y - ray.y * past.x);
  const double fraction = std::min(across / (across + square(along)) / kTipFadeSineSquared, 1.0);
  return fraction * (2 - fraction);
}

}  // namespace

void add_viewpoints(const Barriers& barriers, const Site& central, std::vector<Site>& sites) {
  const Disc& disc = central.disc;
  const std::size_t first = sites.size();
  sites.push_back(central);
  if (!barriers.reach_into(disc)) {
    return;
  }
  for (int i = 0; i < kTrialViewpoints; ++i) {
    const Vector seed = golden_spiral(i, kTrialViewpoints);
    const Vector viewpoint{disc.x + disc.radius * seed.x, disc.y + disc.radius * seed.y};
    if (std::ranges::all_of(std::span(sites).subspan(first), [&](const Site& site) {
          return barriers.hide(site.viewpoint, viewpoint);
        })) {
      sites.push_back({disc, viewpoint});
    }
  }
}

void apply_visibility(const Barriers& barriers, const Site& site, Queries& queries) {
  const Disc& disc = site.disc;
  if (!barriers.reach_into(disc)) {
    return;
  }
  const std::vector<Vector> tips = barriers.silhouettes(disc, site.viewpoint);
  for (int i = 0; i < queries.count; ++i) {
    const Vector place{disc.x + disc.radius * queries.x[i], disc.y + disc.radius * queries.y[i]};
    double fraction = barriers.hide(site.viewpoint, place) ? 0 : 1;
    for (const Vector tip : tips) {
      fraction = std::min(fraction, tip_fade(site.viewpoint, tip, place));
    }
    queries.weight[i] *= fraction;
  }
}

}  // namespace nlpum::adaptive

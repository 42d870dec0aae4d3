// SPDX-License-Identifier: MIT
#include "adaptive/patch/fault_views.hpp"

#include "adaptive/common/sunflower.hpp"

namespace nlpum::adaptive {
namespace {

constexpr int kTrialEyes = 24;
/// The sine of the angle over which a weight fades, squared.
constexpr double kPenumbra = 0.25;

double light(Vector eye, Vector tip, Vector place) {
  const Vector ray{tip.x - eye.x, tip.y - eye.y};
  const Vector past{place.x - tip.x, place.y - tip.y};
  const double along = ray.x * past.x + ray.y * past.y;
  if (along <= 0) {
    return 1;
  }
  const double across = square(ray.x * past.y - ray.y * past.x);
  const double share = std::min(across / (across + square(along)) / kPenumbra, 1.0);
  return share * (2 - share);
}

}  // namespace

void add_views(const Barriers& barriers, const Site& central, std::vector<Site>& sites) {
  const Disc& disc = central.disc;
  const std::size_t first = sites.size();
  sites.push_back(central);
  if (!barriers.reach_into(disc)) {
    return;
  }
  for (int i = 0; i < kTrialEyes; ++i) {
    const Vector seed = sunflower(i, kTrialEyes);
    const Vector eye{disc.x + disc.radius * seed.x, disc.y + disc.radius * seed.y};
    if (std::ranges::all_of(std::span(sites).subspan(first),
                            [&](const Site& site) { return barriers.hide(site.eye, eye); })) {
      sites.push_back({disc, eye});
    }
  }
}

void shade(const Barriers& barriers, const Site& site, Queries& queries) {
  const Disc& disc = site.disc;
  if (!barriers.reach_into(disc)) {
    return;
  }
  const std::vector<Vector> tips = barriers.silhouettes(disc, site.eye);
  for (int i = 0; i < queries.count; ++i) {
    const Vector place{disc.x + disc.radius * queries.x[i], disc.y + disc.radius * queries.y[i]};
    double share = barriers.hide(site.eye, place) ? 0 : 1;
    for (const Vector tip : tips) {
      share = std::min(share, light(site.eye, tip, place));
    }
    queries.weight[i] *= share;
  }
}

}  // namespace nlpum::adaptive

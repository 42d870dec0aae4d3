// SPDX-License-Identifier: MIT
#include "adaptive/validation/left_out.hpp"

#include <unordered_map>

#include "adaptive/blend/blender.hpp"
#include "adaptive/patch/viewpoints.hpp"
#include "base/interpolator.hpp"

namespace nlpum::adaptive {
namespace {

class LeftOutField final : public Pointwise {
 public:
  explicit LeftOutField(std::shared_ptr<const PatchSet> patch_set)
      : patch_set_(std::move(patch_set)) {}

  void sample(std::span<Point> positions) const override {
    const SortedPositions places(positions, patch_set_->cover().domain());
    const std::span<const Point> sorted = places.sorted();
    const IndexedInput& input = patch_set_->input();
    std::vector<const Point*> nearest(sorted.size());
    for (std::size_t i = 0; i < sorted.size(); ++i) {
      nearest[i] = input.tree().nearest(sorted[i].x, sorted[i].y).point;
    }

    // Positions that share their nearest point share its refitted patches too. So points that
    // were merged into one cost no more fits than that one.
    std::vector<Site> sites;
    std::vector<std::vector<std::size_t>> served;
    std::vector<bool> is_served(sorted.size());
    std::unordered_map<const Point*, std::size_t> site_without;
    const auto serve = [&](Site site, std::size_t i) {
      const auto [found, is_new] = site_without.try_emplace(nearest[i], sites.size());
      if (is_new) {
        site.left_out = nearest[i];
        sites.push_back(site);
        served.emplace_back();
      }
      served[found->second].push_back(i);
      is_served[i] = true;
    };
    for (const Site& site :
         patch_set_->sites([&](const Disc& disc) { return places.meet(disc); })) {
      const Disc& disc = site.disc;
      for (const Point& place : places.beside(disc)) {
        if (square(place.x - disc.x) + square(place.y - disc.y) < square(disc.radius) &&
            !input.barriers().hide(site.viewpoint, {place.x, place.y})) {
          serve(site, &place - sorted.data());
        }
      }
      site_without.clear();
    }
    for (std::size_t i = 0; i < sorted.size(); ++i) {
      if (!is_served[i]) {
        serve(patch_set_->site_at(sorted[i]), i);
        site_without.clear();
      }
    }

    std::vector<double> sums(sorted.size());
    std::vector<double> weights(sorted.size());
    Queries query;
    auto next = served.begin();
    patch_set_->for_each(sites, [&](const Patch& patch) {
      const Disc& disc = patch.site.disc;
      for (std::span<const std::size_t> rest = *next++; !rest.empty();
           rest = rest.subspan(query.count)) {
        query.count = static_cast<int>(std::min<std::size_t>(rest.size(), Queries::kMost));
        for (int k = 0; k < query.count; ++k) {
          query.x[k] = (sorted[rest[k]].x - disc.x) / disc.radius;
          query.y[k] = (sorted[rest[k]].y - disc.y) / disc.radius;
        }
        sum_fit(patch, query, false);
        finish_values(patch, query);
        apply_visibility(input.barriers(), patch.site, query);
        for (int k = 0; k < query.count; ++k) {
          const double weight = query.weight[k] + 1e-100;
          sums[rest[k]] += weight * query.value[k];
          weights[rest[k]] += weight;
        }
      }
    });
    for (std::size_t i = 0; i < sorted.size(); ++i) {
      positions[places.origin(i)].z = sums[i] / weights[i];
    }
  }

 private:
  std::shared_ptr<const PatchSet> patch_set_;
};

}  // namespace

std::shared_ptr<const Interpolator> make_left_out_field(std::shared_ptr<const PatchSet> patch_set) {
  return std::make_shared<LeftOutField>(std::move(patch_set));
}

}  // namespace nlpum::adaptive

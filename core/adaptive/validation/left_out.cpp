// SPDX-License-Identifier: MIT
#include "adaptive/validation/left_out.hpp"

#include "adaptive/blend/places.hpp"
#include "adaptive/patch/fault_views.hpp"
#include "base/pointwise.hpp"

namespace nlpum::adaptive {
namespace {

class LeftOutField final : public Pointwise {
 public:
  explicit LeftOutField(std::shared_ptr<const Patchwork> patchwork)
      : patchwork_(std::move(patchwork)) {}

  void sample(std::span<Point> positions) const override {
    const Places places(positions, patchwork_->cover().domain());
    const std::span<const Point> sorted = places.sorted();
    const Survey& survey = patchwork_->survey();
    std::vector<const Point*> nearest(sorted.size());
    for (std::size_t i = 0; i < sorted.size(); ++i) {
      std::array<PointTree::Neighbour, 1> room{};
      nearest[i] = survey.tree().nearest(sorted[i].x, sorted[i].y, room).front().point;
    }

    std::vector<Site> sites;
    std::vector<std::size_t> served;
    std::vector<bool> is_served(sorted.size());
    const auto serve = [&](Site site, std::size_t i) {
      site.left_out = nearest[i];
      sites.push_back(site);
      served.push_back(i);
      is_served[i] = true;
    };
    for (const Site& site :
         patchwork_->sites([&](const Disc& disc) { return places.meet(disc); })) {
      const Disc& disc = site.disc;
      for (const Point& place : places.beside(disc)) {
        if (square(place.x - disc.x) + square(place.y - disc.y) < square(disc.radius) &&
            !survey.barriers().hide(site.eye, {place.x, place.y})) {
          serve(site, &place - sorted.data());
        }
      }
    }
    for (std::size_t i = 0; i < sorted.size(); ++i) {
      if (!is_served[i]) {
        serve(patchwork_->site_at(sorted[i]), i);
      }
    }

    std::vector<double> sums(sorted.size());
    std::vector<double> weights(sorted.size());
    Queries query{.count = 1};
    auto next = served.begin();
    patchwork_->for_each(sites, [&](const Patch& patch) {
      const std::size_t i = *next++;
      const Disc& disc = patch.site.disc;
      query.x[0] = (sorted[i].x - disc.x) / disc.radius;
      query.y[0] = (sorted[i].y - disc.y) / disc.radius;
      evaluate(patch, query, true);
      shade(survey.barriers(), patch.site, query);
      const double weight = query.weight[0] + 1e-100;
      sums[i] += weight * query.value[0];
      weights[i] += weight;
    });
    for (std::size_t i = 0; i < sorted.size(); ++i) {
      positions[places.origin(i)].z = sums[i] / weights[i];
    }
  }

 private:
  std::shared_ptr<const Patchwork> patchwork_;
};

}  // namespace

std::shared_ptr<const Interpolator> make_left_out_field(
    std::shared_ptr<const Patchwork> patchwork) {
  return std::make_shared<LeftOutField>(std::move(patchwork));
}

}  // namespace nlpum::adaptive
